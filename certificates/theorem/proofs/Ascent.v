(* What Dual-VCHC keeps true of its sets and of the assignment h. The dual is the subject of DualSolution.v. *)

From VCHC Require Export SelfContainment.

Arguments u_waiting {P k s u r S' h'}.
Arguments rise_is_time_left {P k s u r S' h'}.
Arguments rise_is_least {P k s u r S' h'}.
Arguments returned {P k s u r S' h'}.

(* The states that the iterations can reach. *)
Inductive reachable (P : instance) (k : N) : state -> Prop :=
| At_start : reachable P k (start P k)
| After s u r S' h' : reachable P k s -> saturation P k s u r S' h' -> reachable P k (after P s u r S' h').

(* Self-Containment has returned v. *)
Definition released (s : state) (v : N) : Prop := In v (saturated s) /\ ~ In v (pending s).

(* The sets are what the paper's prose says that they are. *)
Record consistent (P : instance) (k : N) (s : state) : Prop := {
  open_asks : forall e, In e (open s) -> In e (E P) /\ 0 < demand P e;
  waiting_iff : forall v,
    In v (waiting s) <-> usable P k v /\ 0 < open_demand P (open s) v /\ ~ In v (saturated s);
  saturated_once : NoDup (saturated s);
  saturated_usable : forall v, In v (saturated s) -> usable P k v;
  pending_was : incl (pending s) (was_pending s);
  was_saturated : incl (was_pending s) (saturated s);
  released_closed : forall v e, released s v -> In e (edges_at P v) -> ~ In e (open s);
  pending_blocked : blocked P k (open s) (pending s)
}.

Arguments open_asks {P k s}.
Arguments waiting_iff {P k s}.
Arguments saturated_once {P k s}.
Arguments saturated_usable {P k s}.
Arguments pending_was {P k s}.
Arguments was_saturated {P k s}.
Arguments released_closed {P k s}.
Arguments pending_blocked {P k s}.

Section Ascent.
  Context {P : instance} {ok : valid P} {k : N}.

  (** * Open demand *)

  (* It is not negative, *)
  Lemma open_demand_nonneg open v : 0 <= open_demand P open v.
  Proof. apply sum_nonneg. intros e ?%at_demand. destruct (mem e open); lra. Qed.

  (* it is at least the demand of each open edge at v, *)
  Lemma open_demand_edge {open e v} : In e (edges_at P v) -> In e open -> demand P e <= open_demand P open v.
  Proof.
    intros at_v is_open. unfold open_demand. rewrite <- (sum_one _ _ e at_v).
    - destruct (mem_spec e open); [lra|easy].
    - intros e' ?%at_demand. destruct (mem e' open); lra.
  Qed.

  (* it is 0 if v has no open edge, *)
  Lemma open_demand_closed open v : (forall e, In e (edges_at P v) -> ~ In e open) -> open_demand P open v == 0.
  Proof. intro closed. apply sum_null. intros e ?%closed. now destruct (mem_spec e open). Qed.

  (* and it only falls when edges close. *)
  Lemma open_demand_falls p open v : open_demand P (filter p open) v <= open_demand P open v.
  Proof.
    apply sum_le. intros e ?%at_demand.
    destruct (mem_spec e (filter p open)) as [[? _]%filter_In|], (mem_spec e open); easy || lra.
  Qed.

  (** * One iteration *)

  Section Iteration.
    Context {s : state} {u : N} {r : Q} {S' : list N} {h' : assignment}.
    Hypotheses (sets : consistent P k s) (iteration : saturation P k s u r S' h').
    Local Notation s' := (after P s u r S' h').

    (* The edges of S' close. *)
    Lemma open_after e : mem e (open s') = mem e (open s) && negb (touches P S' e).
    Proof.
      apply eq_true_iff_eq. rewrite andb_true_iff, <- !(reflect_iff _ _ (mem_spec _ _)).
      apply (filter_In (fun e => negb (touches P S' e))).
    Qed.

    (* S' is a part of S and u, *)
    Lemma release_inside : incl S' (u :: pending s).
    Proof. apply (self_containment_result (returned iteration)). Qed.

    (* which h' serves, *)
    Lemma release_serves : serves P k (open s) S' h'.
    Proof. apply (self_containment_result (returned iteration)). Qed.

    (* and unless it is empty it holds u, because S is blocked. *)
    Lemma release_holds_u : S' = [] \/ In u S'.
    Proof.
      destruct (mem_spec u S'); [now right|left]. apply (pending_blocked sets _ h'); [|apply release_serves].
      intros v i. destruct (release_inside v i); [congruence|easy].
    Qed.

    (* The vertex that saturates has not done so before. *)
    Lemma u_is_new : ~ In u (saturated s).
    Proof. apply (waiting_iff sets), iteration. Qed.

    (* So in both branches of line 8, the new S is S and u, without S', *)
    Lemma pending_after v : In v (pending s') <-> (u = v \/ In v (pending s)) /\ ~ In v S'.
    Proof.
      pose proof release_holds_u as holds. cbn [after pending]. destruct S' as [|a rest]; [cbn; tauto|].
      rewrite without_in. destruct holds; [easy|]. intuition congruence.
    Qed.

    (* and u enters V_S just if it is not in S'. *)
    Lemma was_pending_after v : In v (was_pending s') <-> In v (was_pending s) \/ u = v /\ ~ In v S'.
    Proof.
      pose proof release_holds_u as holds. cbn [after was_pending]. destruct S' as [|a rest]; [cbn; tauto|].
      destruct holds; [easy|]. intuition congruence.
    Qed.

    (* No vertex is released twice. *)
    Lemma release_is_new v : In v S' -> ~ released s v.
    Proof. intros [<-|?]%release_inside [? ?]; [now apply u_is_new|easy]. Qed.

    (* The released vertices are now the earlier ones and S'. *)
    Lemma released_after v : released s' v <-> released s v \/ In v S'.
    Proof.
      unfold released. rewrite pending_after. cbn [after saturated In].
      pose proof (release_inside v) as inside. pose proof u_is_new. cbn in inside.
      pose proof (pending_was sets v). pose proof (was_saturated sets v).
      destruct (mem_spec v S'); intuition congruence.
    Qed.

    (* An iteration keeps the sets consistent. *)
    Lemma consistent_after : consistent P k s'.
    Proof.
      split.
      - intros e [i _]%filter_In. now apply sets.
      - intro v. cbn [after waiting saturated open]. rewrite without_in, filter_In, less_iff, (waiting_iff sets).
        pose proof (open_demand_falls (fun e => negb (touches P S' e)) (open s) v). cbn [In]. intuition lra.
      - constructor; [apply u_is_new|apply sets].
      - intros v [<-|?]; [apply (waiting_iff sets), iteration|now apply (saturated_usable sets)].
      - intro v. rewrite pending_after, was_pending_after. pose proof (pending_was sets v). tauto.
      - intro v. rewrite was_pending_after. pose proof (was_saturated sets v). cbn. tauto.
      - intros v e [earlier|now]%released_after at_v [is_open untouched]%filter_In.
        + now apply (released_closed sets v e).
        + now rewrite (touches_at now at_v) in untouched.
      - intros B h inside. apply (rest_blocked (returned iteration)).
        intros v ?%inside%pending_after. now apply without_in.
    Qed.

    (* Each load grows by what h' gives the vertex. *)
    Lemma load_after v : load P (assigned s') v == load P (assigned s) v + load P h' v.
    Proof. apply (sum_plus _ (fun e => assigned s e v) (fun e => h' e v)). Qed.
  End Iteration.

  (** * All reachable states *)

  (* The sets are always consistent. *)
  Lemma reachable_consistent {s} : reachable P k s -> consistent P k s.
  Proof.
    induction 1; [|now apply consistent_after]. split; cbn; try easy.
    - intro e. now rewrite filter_In, less_iff.
    - intro v. unfold usable. rewrite filter_In, andb_true_iff, !less_iff. tauto.
    - constructor.
    - now intros v e [[] _].
    - intros B h none _. now apply incl_l_nil.
  Qed.

  (* A pending vertex is heavy: its open demand is even more than its supply. *)
  Lemma pending_heavy {s v} : reachable P k s -> In v (pending s) -> heavy P s v = true.
  Proof.
    intros sets%reachable_consistent i. apply less_iff.
    pose proof (blocked_overloaded v (pending_blocked sets) i).
    apply (pending_was sets), (was_saturated sets), (saturated_usable sets), usable_capacity in i. lra.
  Qed.

  (* A released vertex has no open demand. *)
  Lemma released_done {s v} : reachable P k s -> released s v -> open_demand P (open s) v == 0.
  Proof. intros sets%reachable_consistent gone. apply open_demand_closed. intro e. now apply sets. Qed.

  (* No share is negative. *)
  Lemma assigned_nonneg {s} e v : reachable P k s -> 0 <= assigned s e v.
  Proof.
    induction 1 as [|s u r S' h' _ IH iteration]; cbn; [apply Qle_refl|].
    pose proof (flow_nonneg (proj1 (release_serves iteration)) e v). lra.
  Qed.

  (* A vertex has no share until it is released, *)
  Lemma unreleased_share {s} e v : reachable P k s -> ~ released s v -> assigned s e v == 0.
  Proof.
    induction 1 as [|s u r S' h' sets%reachable_consistent IH iteration]; [easy|].
    rewrite (released_after sets iteration). intro. cbn.
    rewrite IH, (flow_off_arcs e v (proj1 (release_serves iteration))) by tauto. lra.
  Qed.

  (* and so no load. *)
  Lemma unreleased_load {s} v : reachable P k s -> ~ released s v -> load P (assigned s) v == 0.
  Proof. intros. apply sum_null. intros. now apply unreleased_share. Qed.

  (* An open edge is not served at all, and any other exactly. *)
  Lemma assigned_serves {s} e : reachable P k s -> In e (E P) ->
    served P (assigned s) e == if mem e (open s) then 0 else demand P e.
  Proof.
    intros reached i. induction reached as [|s u r S' h' _ IH iteration].
    - unfold served. cbn -[mem]. unfold nothing. rewrite sum_zero.
      destruct (mem_spec e (filter (fun e => 0 <? demand P e) (E P))) as [|closed]; [easy|].
      rewrite filter_In, less_iff in closed. apply Qle_antisym; [now apply ok|apply Qnot_lt_le; tauto].
    - transitivity (served P (assigned s) e + served P h' e); [apply sum_plus|].
      rewrite open_after, IH, (serves_served e (release_serves iteration) i).
      destruct (mem e (open s)), (touches P S' e); cbn; lra.
  Qed.

  (* So no share is more than the demand. *)
  Lemma assigned_share {s e v} : reachable P k s -> In e (edges_at P v) ->
    assigned s e v <= if mem e (open s) then 0 else demand P e.
  Proof.
    intros reached i. rewrite <- (assigned_serves e reached (at_edge i)).
    apply sum_one; [apply (at_member i)|intros; now apply assigned_nonneg].
  Qed.

  (* The load of a released vertex is positive (erratum 4) and within its supply. In V_S it is the whole supply. *)
  Lemma released_load {s} v : reachable P k s -> released s v ->
    0 < load P (assigned s) v <= supply P k v /\ (In v (was_pending s) -> load P (assigned s) v == supply P k v).
  Proof.
    induction 1 as [|s u r S' h' reached IH iteration]; [now intros [[] _]|].
    pose proof (reachable_consistent reached) as sets. pose proof (u_is_new sets iteration) as new.
    destruct (self_containment_result (returned iteration)) as (inside & serving & least).
    rewrite (released_after sets iteration), (was_pending_after sets iteration), load_after. intros [earlier|now].
    - rewrite (flow_idle v (proj1 serving)) by (intro i; now apply (release_is_new sets iteration v i)).
      rewrite Qplus_0_r. destruct (IH earlier), earlier. intuition congruence.
    - rewrite (unreleased_load v reached (release_is_new sets iteration v now)), Qplus_0_l.
      destruct (N.eq_dec v u) as [->|not_u].
      + destruct (proj1 (waiting_iff sets u) (u_waiting iteration)) as ([i _] & asks & _).
        split; [split; [now apply (last_one_loaded (pending_blocked sets) inside)|now apply serving]|].
        intros [?%(was_saturated sets)|]; tauto.
      + pose proof (others_full (pending_blocked sets) inside h' v serving least now not_u).
        destruct (inside v now) as [|waited]; [congruence|].
        apply (pending_was sets), (was_saturated sets), (saturated_usable sets) in waited as [i ?].
        apply (flow_within_supply (proj1 serving)) in i. split; [|intro]; lra.
  Qed.

  (* Whether a vertex is released can be decided. *)
  Lemma released_or_not s v : released s v \/ ~ released s v.
  Proof. unfold released. destruct (mem_spec v (saturated s)), (mem_spec v (pending s)); tauto. Qed.

  (* Every load is within the supply. *)
  Lemma assigned_within_supply {s} v : reachable P k s -> In v (V P) -> load P (assigned s) v <= supply P k v.
  Proof.
    intros reached i. destruct (released_or_not s v) as [gone|stays]; [now apply released_load|].
    rewrite (unreleased_load v reached stays). now apply supply_nonneg.
  Qed.

  (* When no edge is open, nothing is pending, so every vertex that saturated is released. *)
  Lemma all_released {s v} : reachable P k s -> open s = [] -> In v (saturated s) -> released s v.
  Proof.
    intros reached closed i. split; [easy|]. intros asks%(pending_heavy reached)%less_iff.
    rewrite open_demand_closed in asks by now rewrite closed.
    apply (saturated_usable (reachable_consistent reached)), usable_capacity in i. lra.
  Qed.

  (* When no edge is open, h is a cover within k m copies. This is the second half of Lemma 3. *)
  Lemma assigned_covers {s} : reachable P k s -> open s = [] -> cover P k (assigned s).
  Proof.
    intros reached closed. apply cover_intro.
    - intros. now apply assigned_nonneg.
    - intros e i. now rewrite (assigned_serves e reached i), closed.
    - intro. now apply assigned_within_supply.
  Qed.
End Ascent.
