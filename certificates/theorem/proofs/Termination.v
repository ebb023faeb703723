(* Every run is short, and it can go on until it has finished if there is a cover within k m copies. *)

From VCHC Require Export MaximumFlows Reassignment.

(* |V| saturations, the choice of the maps l, and a move for each member of each edge. *)
Local Notation most_steps P := (length (V P) + 1 + list_sum (edge_sizes P))%nat.

Section Termination.
  Context {P : instance} {ok : valid P} {k : N}.

  (** * Runs are short *)

  (* No vertex saturates twice, so there are at most |V| saturations. *)
  Lemma few_saturations {n s} : run P k n (Ascending s) -> (n <= length (V P))%nat.
  Proof.
    intro ran. assert (counted : forall x, run P k n x -> forall s, x = Ascending s -> n = length (saturated s)).
    { clear. induction 1 as [|n x x' _ IH next]; [|destruct next]; intros ? [= <-]; [easy|].
      cbn. now rewrite <- (IH _ eq_refl). }
    rewrite (counted _ ran s eq_refl). pose proof (reachable_consistent (run_invariant ran)) as sets.
    apply NoDup_incl_length; [apply sets|]. intros v i. now apply (saturated_usable sets).
  Qed.

  (* 1 for a share that a move could still change: a taker's below l, or another vertex's above 0. *)
  Definition unsettled (s : state) (l : N -> N -> Q) (h : assignment) (e v : N) : Q :=
    if (if is_taker P s v then h e v <? l v e else 0 <? h e v) then 1 else 0.
  Definition all_unsettled s l h : Q := sum (E P) (fun e => sum (members P e) (unsettled s l h e)).

  (* Their number is between 0 and the sum of the edges' sizes. *)
  Lemma unsettled_bounds s l h : 0 <= all_unsettled s l h <= inject_Z (Z.of_nat (list_sum (edge_sizes P))).
  Proof.
    assert (bit : forall e v, 0 <= unsettled s l h e v <= 1).
    { intros. unfold unsettled. destruct (if is_taker P s v then _ else _); lra. }
    split; [do 2 (apply sum_nonneg; intros); apply bit|].
    unfold all_unsettled, edge_sizes, list_sum. induction (E P) as [|e rest IH]; cbn [sum map fold_right]; [easy|].
    rewrite Nat2Z.inj_add, inject_Z_plus. apply Qplus_le_compat; [|easy].
    rewrite (sum_le _ _ (fun _ => 1)) by (intros; apply bit). rewrite sum_constant. lra.
  Qed.

  (* A move empties its giver's share or fills its taker's, and unsettles no share. *)
  Lemma move_settles {s l h} e u v q : reassigned P k s l h -> movable P s l h e u v ->
    q == Qmin (h e u) (l v e - h e v) -> all_unsettled s l (moved h e u v q) + 1 <= all_unsettled s l h.
  Proof.
    intros so_far [(at_u & _ & ? & [gives _]%(overloaded so_far)) (at_v & takes & ?)] amount.
    assert (differ : u <> v) by congruence. pose proof (fun e' x => share_moved h e u v q e' x differ) as cases.
    set (h' := moved h e u v q) in *.
    assert (giver : forall h, unsettled s l h e u = if 0 <? h e u then 1 else 0)
      by (intro; unfold unsettled; now destruct (taker_spec (P := P) s u)).
    assert (receiver : forall h, unsettled s l h e v = if h e v <? l v e then 1 else 0)
      by (intro; unfold unsettled; now destruct (taker_spec (P := P) s v)).
    assert (unsettled s l h e u = 1 /\ unsettled s l h e v = 1) as [was_u was_v].
    { rewrite giver, receiver. now rewrite !(proj2 (less_iff _ _)). }
    assert (no_more : forall e' x, unsettled s l h' e' x <= unsettled s l h e' x).
    { intros e' x. destruct (cases e' x) as [(-> & -> & _)|[(-> & -> & _)|[_ same]]].
      - rewrite was_u, giver. now destruct (_ <? _).
      - rewrite was_v, receiver. now destruct (_ <? _).
      - unfold unsettled, less. destruct (is_taker P s x); rewrite same; lra. }
    assert (exists x, In x (members P e) /\ unsettled s l h' e x + 1 <= unsettled s l h e x)
      as (x & member & settled).
    { destruct (Q.min_spec (h e u) (l v e - h e v)); [exists u|exists v]; (split; [now apply at_member|]).
      - rewrite was_u, giver. destruct (less_spec 0 (h' e u)); [|lra].
        destruct (cases e u) as [(_ & _ & ?)|[|]]; [lra|tauto..].
      - rewrite was_v, receiver. destruct (less_spec (h' e v) (l v e)); [|lra].
        destruct (cases e v) as [|[(_ & _ & ?)|]]; [intuition congruence|lra|tauto]. }
    pose proof (sum_gap _ _ _ x (fun x _ => no_more e x) member) as on_edge.
    pose proof (fun e => sum_le (members P e) _ _ (fun x _ => no_more e x)) as on_others.
    pose proof (sum_gap (E P) _ _ e (fun e _ => on_others e) (at_edge at_u)) as overall.
    unfold all_unsettled. cbv beta in *. lra.
  Qed.

  (* So no run has more steps than `most_steps`. *)
  Lemma few_steps {n x} : run P k n x -> (n <= most_steps P)%nat.
  Proof.
    intro ran. destruct x as [s|s l h]; [apply few_saturations in ran; lia|].
    assert (counted : forall x, run P k n x -> forall s l h, x = Reassigning s l h ->
      inject_Z (Z.of_nat n) + all_unsettled s l h <= inject_Z (Z.of_nat (most_steps P))).
    { clear - ok. induction 1 as [|n x x' ran IH next]; [easy|].
      destruct next as [|s l|s l h e u v q can amount]; intros ? ? ? [= <- <- <-];
        rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus.
      - apply few_saturations, Nat2Z.inj_le in ran. rewrite Zle_Qle in ran.
        pose proof (unsettled_bounds s l (assigned s)).
        rewrite !Nat2Z.inj_add, !inject_Z_plus. change (Z.of_nat 1) with 1%Z. lra.
      - pose proof (move_settles e u v q (run_invariant ran) can amount). specialize (IH _ _ _ eq_refl).
        change (inject_Z 1) with 1. lra. }
    specialize (counted _ ran _ _ _ eq_refl). pose proof (unsettled_bounds s l h).
    apply Nat2Z.inj_le. rewrite Zle_Qle. lra.
  Qed.

  (** * Runs can go on *)

  (* A cover may serve an edge more than its demand. Scaled down, it serves each exactly. *)
  Lemma exact_cover h : cover P k h -> exists h', (forall e v, In e (edges_at P v) -> 0 <= h' e v) /\
    (forall e, In e (E P) -> served P h' e == demand P e) /\ (forall v, In v (V P) -> load P h' v <= supply P k v).
  Proof.
    intro covers. set (factor e := demand P e / served P h e). exists (fun e v => factor e * h e v).
    assert (scales : forall e, In e (E P) -> 0 <= factor e <= 1 /\ factor e * served P h e == demand P e).
    { intros e i. pose proof (proj2 (proj1 covers e i) : demand P e <= served P h e).
      pose proof (demand_nonneg P ok e i).
      destruct (Qlt_le_dec 0 (demand P e)).
      - assert (factor e * served P h e == demand P e) by (unfold factor; field; lra). nra.
      - unfold factor, Qdiv. setoid_replace (demand P e) with 0 by lra. lra. }
    assert (less_than : forall e v, In e (edges_at P v) -> 0 <= factor e * h e v <= h e v).
    { intros e v i. pose proof (share_nonneg P k h covers v e i). destruct (scales e (at_edge i)). nra. }
    split; [apply less_than|]. split.
    - intros e i. unfold served. rewrite sum_times. now apply scales.
    - intros v i. rewrite <- (cover_within_supply k h v covers i). apply sum_le. intro. apply less_than.
  Qed.

  (* Erratum 6. If a cover within k m exists, some vertex waits while an edge is open.
     Otherwise all usable vertices of the open edges are pending, and the cover shows that S can serve them. *)
  Lemma some_vertex_waits {s} h : cover P k h -> reachable P k s -> open s <> [] -> waiting s <> [].
  Proof.
    intros (h' & signs & exact & fits)%exact_cover sets%reachable_consistent some none.
    assert (all_pending : forall e v, In e (open s) -> In e (edges_at P v) -> 0 < h' e v -> In v (pending s)).
    { intros e v is_open at_v serving. destruct (mem_spec v (pending s)); [easy|exfalso].
      destruct (mem_spec v (saturated s)); [now apply (released_closed sets v e)|].
      enough (In v (waiting s)) as waits by now rewrite none in waits. apply sets. repeat split; trivial.
      - apply (at_vertex at_v).
      - assert (h' e v <= load P h' v) by (apply (sum_one _ (fun e => h' e v) e at_v); auto).
        specialize (fits v (at_vertex at_v)). lra.
      - pose proof (open_demand_edge at_v is_open). destruct (open_asks sets e is_open). lra. }
    assert (nobody : pending s = []).
    { apply (pending_blocked sets _ (on_arcs P (open s) (pending s) h') (incl_refl _)), serves_on_arcs; trivial.
      - intros e i. rewrite (exact e i). lra.
      - intros b e _ at_b is_open. split; [apply exact, (at_edge at_b)|eauto]. }
    assert (exists e, In e (open s)) as [e is_open] by (destruct (open s) as [|e]; [easy|exists e; now left]).
    destruct (open_asks sets e is_open) as [i asks]. rewrite <- (exact e i) in asks.
    apply positive_term in asks as (v & at_v%(member_at i) & serving).
    rewrite nobody in all_pending. now apply (all_pending e v).
  Qed.

  (* Lemma 3. There are at most |V| iterations. While an edge is open there can be another, if a cover within k m
     exists. When none is open, h is such a cover. *)
  Lemma lemma_3 {n s} : run P k n (Ascending s) ->
    (n <= length (V P))%nat /\
    (forall h, cover P k h -> open s <> [] -> exists u r S' h', saturation P k s u r S' h') /\
    (open s = [] -> cover P k (assigned s)).
  Proof.
    intro ran. pose proof (run_invariant ran) as reached.
    split; [apply (few_saturations ran)|]. split; [|now apply assigned_covers]. intros h covers some.
    destruct (least_item (time_left P s) _ (some_vertex_waits h covers reached some)) as (u & ? & ?).
    destruct (self_containment_returns (k := k) (open s) u (u :: pending s)) as (S' & h' & ?).
    now exists u, (time_left P s u), S', h'.
  Qed.

  (* By Lemma 6, the maps l can be chosen for all takers at once. *)
  Lemma maps_exist {s} : reachable P k s -> open s = [] -> exists l, forall v, taker P s v ->
    locates P s v (l v) /\ (whole_at (P := P) s v -> forall e, In e (edges_at P v) -> whole (l v e)).
  Proof.
    intros reached closed. set (suits v l_v :=
      locates P s v l_v /\ (whole_at (P := P) s v -> forall e, In e (edges_at P v) -> whole (l_v e))).
    enough (forall some, exists l, forall v, In v some -> taker P s v -> suits v (l v)) as chosen.
    { destruct (chosen (saturated s)) as [l maps]. exists l. intros v takes. apply maps; apply takes. }
    induction some as [|u some [l maps]]; [now exists nothing|]. destruct (taker_spec (P := P) s u) as [takes|other].
    - destruct (lemma_6 reached closed (proj1 takes) (taker_outside reached closed takes)) as [l_u ?].
      { apply Qlt_le_weak, takes. }
      exists (fun v => if (u =? v)%N then l_u else l v). intros v i. destruct (N.eqb_spec u v) as [<-|]; [easy|].
      destruct i; [easy|auto].
    - exists l. intros v [<-|?]; [easy|auto].
  Qed.

  (* Either no move is left, or there is one. *)
  Lemma move_or_none s l h : (forall e u v, ~ movable P s l h e u v) \/ exists e u v, movable P s l h e u v.
  Proof.
    destruct (one_or_all (fun '(e, u, v) => movable P s l h e u v) (fun '(e, u, v) => ~ movable P s l h e u v)
      (list_prod (list_prod (E P) (V P)) (V P))) as [([[e u] v] & _ & ?)|none]; [|eauto|left].
    - intros [[e u] v] _. destruct (movable_spec (P := P) s l h e u v); auto.
    - intros e u v can. apply (none (e, u, v)); [|easy]. destruct can as [[at_u _] [at_v _]].
      repeat apply in_prod; [apply (at_edge at_u)|apply (at_vertex at_u)|apply (at_vertex at_v)].
  Qed.

  (* So if a cover within k m exists, a run has finished or can go on, *)
  Lemma progress {n x} h : cover P k h -> run P k n x -> finished P x \/ exists x', step P k x x'.
  Proof.
    intros covers ran. pose proof (run_invariant ran) as so_far. destruct x as [s|s l h'].
    - right. destruct (list_eq_dec N.eq_dec (open s) []) as [closed|some].
      + destruct (maps_exist so_far closed) as [l maps]. eexists. apply (Locate _ _ s l closed), maps.
      + destruct (proj1 (proj2 (lemma_3 ran)) h covers some) as (u & r & S' & h' & iteration).
        eexists. apply Saturate, iteration.
    - destruct (move_or_none s l h') as [|(e & u & v & can)]; [now left|right].
      eexists. apply (Move _ _ _ _ _ _ _ _ _ can (Qeq_refl _)).
  Qed.

  (* and since it cannot go on for ever, some run finishes. It can be steered: if every step can be replaced by one
     that keeps a property, then some run finishes with that property. *)
  Lemma steered_run_finishes (kept : stage -> Prop) h : cover P k h -> kept (Ascending (start P k)) ->
    (forall n x x', run P k n x -> kept x -> step P k x x' -> exists x'', step P k x x'' /\ kept x'') ->
    exists n x, run P k n x /\ finished P x /\ kept x.
  Proof.
    intros covers at_start steer.
    enough (forall left n x, run P k n x -> kept x -> (most_steps P < n + left)%nat ->
      exists n x, run P k n x /\ finished P x /\ kept x) as goes.
    { apply (goes (S (most_steps P)) _ _ (Start P k) at_start). lia. }
    induction left as [|left IH]; intros n x ran so_far long; [apply few_steps in ran; lia|].
    destruct (progress h covers ran) as [done|[x' next]]; [now exists n, x|].
    destruct (steer _ _ _ ran so_far next) as (x'' & better & still).
    apply (IH _ _ (Step _ _ _ _ _ ran better) still). lia.
  Qed.

  (* Without steering, that is all that is left. *)
  Lemma some_run_finishes h : cover P k h -> exists h', returns P k h'.
  Proof.
    intro covers. destruct (steered_run_finishes (fun _ => True) h) as (n & [|s l h'] & ran & done & _); eauto; [easy|].
    now exists h', n, s, l.
  Qed.
End Termination.
