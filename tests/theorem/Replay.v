(* A test of whether a recorded run is a run of Algorithm.v, and the proof that the test is sound.

   The relation speaks of all flows, which no test can try. So each flow comes with two cuts, which show that it is
   a maximum flow and that it spares u. They are hints: a wrong one can only make the test fail. *)

From VCHC Require Export Termination.

(** * What is recorded, and what it means that Coq confirms it *)

Record recorded_step := Saturates { vertex : N; time : Q; its_release : list N }.

Inductive recorded_end :=
| Stuck (hall_set : list N)
| Finished (first_assignment : assignment) (its_dual : dual) (maps : assignment) (final_assignment : assignment).

Definition same_set (a b : list N) : Prop := incl a b /\ incl b a.
Definition same_table (P : instance) (a b : assignment) : Prop :=
  forall v, In v (V P) -> forall e, In e (edges_at P v) -> a e v == b e v.
Definition same_dual (P : instance) (a b : dual) : Prop :=
  (forall e, In e (E P) -> y a e == y b e) /\
  (forall v, In v (V P) -> z a v == z b v /\ eta a v == eta b v) /\ same_table P (g a) (g b).

(* Iterations with just these vertices, times and releases lead from s to `last`. *)
Fixpoint follows P k (s : state) (steps : list recorded_step) (last : state) : Prop :=
  match steps with
  | [] => s = last
  | next :: rest => exists r S' h', saturation P k s (vertex next) r S' h' /\ clock s + r == time next /\
      same_set S' (its_release next) /\ follows P k (after P s (vertex next) r S' h') rest last
  end.

Definition confirmed P k (steps : list recorded_step) (ending : recorded_end) : Prop :=
  valid P /\ exists s, follows P k (start P k) steps s /\
  match ending with
  | Stuck hall_set => waiting s = [] /\ open s <> [] /\ same_set (open s) hall_set
  | Finished first psi maps final =>
      same_table P (assigned s) first /\ same_dual P (completed P k s) psi /\
      exists n h, let x := Reassigning s (fun v e => maps e v) h in
        run P k n x /\ finished P x /\ same_table P h final
  end.

(** * The test *)

(* One call of Self-Containment: its flow, and the vertices on the source's side of a least cut with and without u. *)
Record call := Call { its_flow : assignment; cut : list N; cut_without_u : list N }.
Record move := Moves { on_edge : N; giver : N; receiver : N }.

Definition is_empty (l : list N) : bool := match l with [] => true | _ => false end.
Definition is_same_set (a b : list N) : bool := forallb (fun i => mem i b) a && forallb (fun i => mem i a) b.

Section Test.
  Variables (P : instance) (k : N).

  Definition everywhere (test : N -> N -> bool) : bool :=
    forallb (fun v => forallb (fun e => test e v) (edges_at P v)) (V P).
  Definition is_same_table (a b : assignment) : bool := everywhere (fun e v => a e v =? b e v).
  Definition is_same_dual (a b : dual) : bool :=
    forallb (fun e => y a e =? y b e) (E P) &&
    forallb (fun v => (z a v =? z b v) && (eta a v =? eta b v)) (V P) && is_same_table (g a) (g b).

  (* The arcs that cross a cut: those to the sink from its vertices C, and those from the source to the open edges
     that have a vertex of A beyond it. *)
  Definition to_sink (C : list N) (amount : N -> Q) : Q := sum (V P) (fun v => if mem v C then amount v else 0).
  Definition from_source (open A C : list N) : Q :=
    sum (E P) (fun e => if mem e open && touches P (without A C) e then demand P e else 0).

  Definition is_sparing open A u (c : call) : bool :=
    let h := on_arcs P open A (its_flow c) in
    everywhere (fun e v => 0 <=? h e v) &&
    forallb (fun e => served P h e <=? demand P e) (E P) && forallb (fun v => load P h v <=? supply P k v) (V P) &&
    (to_sink (cut c) (supply P k) + from_source open A (cut c) <=? value P h) &&
    (to_sink (cut_without_u c) (fun v => if (u =? v)%N then 0 else supply P k v) +
       from_source open A (cut_without_u c) + load P h u <=? value P h).

  Fixpoint contained open u A (calls : list call) : option (list N * assignment) :=
    match calls with
    | [] => None
    | c :: rest =>
        let h := on_arcs P open A (its_flow c) in
        let S' := content P open A h in
        if negb (is_sparing open A u c) then None
        else if list_eq_dec N.eq_dec S' A then Some (A, h)
        else if is_empty S' then Some ([], nothing)
        else contained open u S' rest
    end.

  Fixpoint ascended (s : state) (steps : list recorded_step) (calls : list (list call)) : option state :=
    match steps with
    | [] => Some s
    | Saturates u time release :: rest =>
        let r := Qred (time - clock s) in
        match contained (open s) u (u :: pending s) (hd [] calls) with
        | None => None
        | Some (S', h') =>
            if negb (is_empty (open s)) && mem u (waiting s) && (r =? time_left P s u) &&
               forallb (fun v => r <=? time_left P s v) (waiting s) && is_same_set S' release
            then ascended (after P s u r S' h') rest (tl calls) else None
        end
    end.

  Definition is_located (s : state) (v : N) (l_v : N -> Q) : bool :=
    forallb (fun e => (assigned s e v <=? l_v e) && (l_v e <=? demand P e)) (edges_at P v) &&
    (sum (edges_at P v) l_v <=? capacity P v) && (income P s v l_v =? weight P v).

  Fixpoint after_moves (s : state) (l : N -> N -> Q) (h : assignment) (moves : list move) : option assignment :=
    match moves with
    | [] => Some h
    | Moves e u v :: rest =>
        if is_movable P s l h e u v
        then after_moves s l (moved h e u v (Qred (Qmin (h e u) (l v e - h e v)))) rest else None
    end.

  Definition ends (s : state) (ending : recorded_end) (moves : list move) : bool :=
    match ending with
    | Stuck hall_set => is_empty (waiting s) && negb (is_empty (open s)) && is_same_set (open s) hall_set
    | Finished first psi maps final =>
        let l v e := maps e v in
        is_empty (open s) && is_same_table (assigned s) first && is_same_dual (completed P k s) psi &&
        forallb (fun v => implb (is_taker P s v) (is_located s v (l v))) (saturated s) &&
        match after_moves s l (assigned s) moves with
        | None => false
        | Some h => is_same_table h final &&
            everywhere (fun e u => forallb (fun v => negb (is_movable P s l h e u v)) (members P e))
        end
    end.

  Definition replays steps ending calls moves : bool :=
    well_formed P && match ascended (start P k) steps calls with Some s => ends s ending moves | None => false end.
End Test.

(** * The test is sound *)

(* `is_empty` decides whether a list is empty. *)
Lemma empty_spec l : reflect (l = []) (is_empty l).
Proof. destruct l; now constructor. Qed.

(* Lists that pass `is_same_set` have the same items. *)
Lemma same_set_sound a b : is_same_set a b = true -> same_set a b.
Proof.
  intros [forth back]%andb_prop.
  split; intros i j; [apply (all_of _ _ forth) in j|apply (all_of _ _ back) in j];
    now apply (reflect_iff _ _ (mem_spec _ _)).
Qed.

Section Sound.
  Context {P : instance} {ok : valid P} {k : N}.

  (* `everywhere` tries each edge at each of its members. *)
  Lemma everywhere_sound {test} e v : everywhere P test = true -> In e (edges_at P v) -> test e v = true.
  Proof. intros passed i. apply (all_of _ _ (all_of _ _ passed v (at_vertex i)) e i). Qed.

  (* So tables that pass are the same, *)
  Lemma same_table_sound a b : is_same_table P a b = true -> same_table P a b.
  Proof. intros passed v _ e i. apply Qeq_bool_eq, (everywhere_sound e v passed i). Qed.

  (* and so are duals. *)
  Lemma same_dual_sound a b : is_same_dual P a b = true -> same_dual P a b.
  Proof.
    intros [[edges vertices]%andb_prop ?%same_table_sound]%andb_prop. split; [|split; [|easy]].
    - intros e ?%(all_of _ _ edges). now facts.
    - intros v ?%(all_of _ _ vertices). now facts.
  Qed.

  (* No flow is more than what crosses a cut. *)
  Lemma cut_bound {open A h} C : flow P k open A h -> value P h <= to_sink P C (load P h) + from_source P open A C.
  Proof.
    intro flows.
    assert (by_edge : to_sink P C (load P h) ==
      sum (E P) (fun e => sum (members P e) (fun v => if mem v C then h e v else 0))).
    { rewrite sum_by_vertex. apply sum_eq. intros v _. destruct (mem v C); [easy|now rewrite sum_zero]. }
    rewrite by_edge. unfold from_source. rewrite <- sum_plus. apply sum_le. intros e i.
    destruct (mem e open && touches P (without A C) e) eqn:crosses.
    - rewrite (flow_within_demand flows e i). rewrite <- (Qplus_0_l (demand P e)) at 1. apply Qplus_le_l, sum_nonneg.
      intros v _. destruct (mem v C); [apply flows|lra].
    - rewrite Qplus_0_r. apply sum_le. intros v _. destruct (mem_spec v C); [lra|]. apply Qnot_lt_le.
      intros (? & at_v & ?)%(flow_on_arcs flows).
      rewrite (touches_at (A := without A C) (v := v)) in crosses; trivial.
      + now destruct (mem_spec e open).
      + now apply without_in.
  Qed.

  (* So a flow that meets both its cuts is a maximum flow that spares u. *)
  Lemma sparing_sound open A u c : is_sparing P k open A u c = true ->
    max_flow_sparing P k open A u (on_arcs P open A (its_flow c)).
  Proof.
    unfold is_sparing. set (h := on_arcs _ _ _ _).
    intros [[[[signs demands]%andb_prop supplies]%andb_prop greatest]%andb_prop least]%andb_prop. facts.
    assert (flows : flow P k open A h).
    { split.
      - intros e v. destruct (on_arcs_cases (P := P) open A (its_flow c) e v) as [[(_ & i & _) _]|[_ zero]].
        + apply Qle_bool_iff, (everywhere_sound e v signs i).
        + unfold h. now rewrite zero.
      - intros e v. unfold h. now destruct (on_arcs_cases (P := P) open A (its_flow c) e v) as [[? _]|[_ ->]].
      - intros e ?%(all_of _ _ demands). now facts.
      - intros v ?%(all_of _ _ supplies). now facts. }
    split; [split; [easy|]|].
    - intros h' others. rewrite (cut_bound (cut c) others), <- greatest. apply Qplus_le_l, sum_le.
      intros v i. destruct (mem v _); [now apply others|lra].
    - intros h' [others maximum]. specialize (maximum h flows). pose proof (cut_bound (cut_without_u c) others).
      enough (to_sink P (cut_without_u c) (load P h') <=
        to_sink P (cut_without_u c) (fun v => if (u =? v)%N then 0 else supply P k v) + load P h' u) by lra.
      pose proof (flow_load_nonneg u others).
      assert (own : sum (V P) (fun v => if (u =? v)%N then load P h' v else 0) <= load P h' u).
      { rewrite sum_pick by apply ok. destruct (existsb _ _); lra. }
      eapply Qle_trans; [|apply Qplus_le_r, own]. unfold to_sink. rewrite <- sum_plus. apply sum_le.
      intros v ?%(flow_within_supply others).
      pose proof (flow_load_nonneg v others). destruct (mem v _), (u =? v)%N; lra.
  Qed.

  (* What `contained` gives is a result of Self-Containment. *)
  Lemma contained_sound open u calls : forall A S' h', contained P k open u A calls = Some (S', h') ->
    self_containment P k open u A S' h'.
  Proof.
    induction calls as [|c rest IH]; intros A S' h'; cbn [contained]; [easy|].
    destruct (is_sparing P k open A u c) eqn:sparing; [apply sparing_sound in sparing; cbn [negb]|easy].
    destruct (list_eq_dec _ _ _); [intros [= <- <-]; now apply All_content|].
    destruct (empty_spec (content P open A (on_arcs P open A (its_flow c)))).
    - intros [= <- <-]. now apply (None_content _ _ _ _ _ _ sparing).
    - intros ?%IH. now apply (Some_content _ _ _ _ _ _ _ _ sparing).
  Qed.

  (* What `ascended` gives follows from the recorded steps. *)
  Lemma ascended_sound steps : forall s calls last,
    ascended P k s steps calls = Some last -> follows P k s steps last.
  Proof.
    induction steps as [|[u time release] rest IH]; intros s calls last; cbn [ascended follows]; [congruence|].
    destruct (contained _ _ _ _ _ _) as [[S' h']|] eqn:result; [apply contained_sound in result|easy].
    destruct (_ && is_same_set _ _) eqn:legal; [|easy]. intros ?%IH.
    apply andb_prop in legal as [[[[some waits]%andb_prop ?%Qeq_bool_eq]%andb_prop least]%andb_prop ?%same_set_sound].
    exists (Qred (time - clock s)), S', h'. cbn [vertex Replay.time its_release].
    split; [|split; [rewrite Qred_correct; lra|easy]]. split; trivial.
    - now destruct (empty_spec (open s)).
    - now destruct (mem_spec u (waiting s)).
    - intros v ?%(all_of _ _ least). now facts.
  Qed.

  (* Such steps continue a run, *)
  Lemma follows_run steps : forall n s last, run P k n (Ascending s) -> follows P k s steps last ->
    exists n', run P k n' (Ascending last).
  Proof.
    induction steps as [|next rest IH]; intros n s last ran; [intros <-; eauto|].
    intros (r & S' & h' & iteration & _ & _ & later).
    apply (IH _ _ _ (Step _ _ _ _ _ ran (Saturate _ _ _ _ _ _ _ iteration)) later).
  Qed.

  (* and so do the moves that `after_moves` accepts. *)
  Lemma moves_run s l moves : forall n h last, run P k n (Reassigning s l h) ->
    after_moves P s l h moves = Some last -> exists n', run P k n' (Reassigning s l last).
  Proof.
    induction moves as [|[e u v] rest IH]; intros n h last ran; cbn [after_moves]; [intros [= <-]; eauto|].
    destruct (movable_spec (P := P) s l h e u v) as [can|]; [|easy].
    apply (IH (S n)), (Step _ _ _ _ _ ran), (Move _ _ _ _ _ _ _ _ _ can), Qred_correct.
  Qed.

  (* A map that passes has (a), (b) and (c). *)
  Lemma located_sound s v l_v : is_located P s v l_v = true -> locates P s v l_v.
  Proof.
    intros [[between ?]%andb_prop ?]%andb_prop. facts. split; trivial. intros e ?%(all_of _ _ between). now facts.
  Qed.
End Sound.

(* A record that passes the test is that of a run. *)
Theorem replays_sound P k steps ending calls moves :
  replays P k steps ending calls moves = true -> confirmed P k steps ending.
Proof.
  intros [ok%well_formed_valid passed]%andb_prop. split; [easy|].
  destruct (ascended _ _ _ _ _) as [s|] eqn:followed; [apply ascended_sound in followed|easy].
  exists s. split; [easy|]. destruct ending as [hall_set|first psi maps final]; cbn [ends] in passed.
  { apply andb_prop in passed as [? ?%same_set_sound]. now destruct (empty_spec (waiting s)), (empty_spec (open s)). }
  apply andb_prop in passed as [[ascent located]%andb_prop passed].
  apply andb_prop in ascent as [[closed ?%same_table_sound]%andb_prop ?%same_dual_sound].
  destruct (after_moves _ _ _ _ _) as [h|] eqn:did_move; [|easy].
  apply andb_prop in passed as [?%same_table_sound none].
  destruct (follows_run _ _ _ _ (Start P k) followed) as [n ran].
  apply (moves_run (k := k) _ _ _ (S n)) in did_move as [n' ?].
  - do 2 (split; [easy|]). exists n', h. split; [easy|]. split; [|easy]. intros e u v can.
    pose proof can as [[at_u _] [at_v _]].
    pose proof (all_of _ _ (everywhere_sound e u none at_u) v (at_member at_v)) as stays.
    cbv beta in stays. now destruct (movable_spec (P := P) s (fun v e => maps e v) h e u v).
  - apply (Step _ _ _ _ _ ran), Locate; [now destruct (empty_spec (open s))|]. intros v takes.
    pose proof (all_of _ _ located v (proj1 takes)) as passes. cbv beta in passes.
    destruct (taker_spec (P := P) s v); [now apply located_sound|easy].
Qed.
