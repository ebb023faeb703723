(* What every run does at a vertex whose capacity is unlimited. It is the classical primal-dual method there: the
   edges pay their d y, and a vertex that serves is paid exactly and bought once.

   With these facts the two families need no walk through their steps. The final prices show who serves. *)

From VCHC Require Export Termination.

(* The demand of all edges at v. *)
Definition incident_demand (P : instance) (v : N) : Q := sum (edges_at P v) (demand P).

(* The vertex has one copy, which holds all of that. *)
Definition unlimited (P : instance) (v : N) : Prop := multiplicity P v = 1%N /\ incident_demand P v <= capacity P v.

Section Unlimited.
  Context {P : instance} {ok : valid P} {k : N}.

  (** * The prices *)

  (* No y is ahead of the clock. *)
  Lemma y_at_most_clock {s} e : reachable P k s -> y s e <= clock s.
  Proof.
    induction 1 as [|s u r S' h' reached IH iteration]; [easy|]. pose proof (rise_nonneg reached iteration).
    cbn. destruct (mem e (open s)); lra.
  Qed.

  (* A vertex that serves was released. *)
  Lemma server_released {s e v} : reachable P k s -> 0 < assigned s e v -> released s v.
  Proof. intros reached serves. destruct (released_or_not s v) as [|?%(unreleased_share e v reached)]; [easy|lra]. Qed.

  (* That closed all its edges. So those that it serves were the last to close, and have the highest y. *)
  Lemma served_edge_dearest {s e v} e' : reachable P k s -> In e (edges_at P v) -> 0 < assigned s e v ->
    In e' (edges_at P v) -> y s e' <= y s e.
  Proof.
    intros reached at_v serves other. induction reached as [|s u r S' h' reached IH iteration]; [easy|].
    pose proof (rise_nonneg reached iteration). cbn in serves |- *.
    destruct (Qlt_le_dec 0 (assigned s e v)) as [earlier|].
    - pose proof (released_closed (reachable_consistent reached) v e' (server_released reached earlier) other).
      specialize (IH earlier). destruct (mem_spec e' (open s)); [easy|]. destruct (mem e (open s)); lra.
    - destruct (flow_on_arcs (proj1 (release_serves iteration)) e v) as (_ & _ & is_open); [lra|].
      destruct (mem_spec e (open s)); [|easy]. apply (dual_kept e v reached) in is_open.
      pose proof (y_at_most_clock e' reached). destruct (mem e' (open s)); lra.
  Qed.

  (* An unlimited vertex is never heavy or pending, so its slack is its weight less the d y of its edges. *)
  Lemma unlimited_slack {s v} : reachable P k s -> unlimited P v -> slack P s v == weight P v - income P s v (demand P).
  Proof.
    intros reached [_ holds_all]. induction reached as [|s u r S' h' reached IH _].
    { unfold slack, income. cbn. rewrite !sum_null by (intros; lra). lra. }
    assert (light : heavy P s v = false).
    { apply not_true_iff_false. intros ?%less_iff. enough (open_demand P (open s) v <= incident_demand P v) by lra.
      apply sum_le. intros e ?%at_demand. destruct (mem e (open s)); lra. }
    cbn [after psi]. rewrite slack_raised, IH.
    destruct (mem_spec v (pending s)) as [?%(pending_heavy reached)|_]; [congruence|].
    enough (income P (after P s u r S' h') v (demand P) == income P s v (demand P) + r * rate P s v) by lra.
    rewrite rate_cases, light. unfold income, open_demand. rewrite <- sum_times, <- sum_plus.
    apply sum_eq. intros e _. cbn. destruct (mem e (open s)); lra.
  Qed.

  (* So its edges never pay more than its weight, *)
  Lemma never_overpaid {s v} : (1 <= k)%N -> reachable P k s -> unlimited P v -> 0 < incident_demand P v ->
    income P s v (demand P) <= weight P v.
  Proof.
    intros some%as_Q_le reached is_unlimited asks. enough (can : usable P k v).
    { pose proof (proj1 (slack_kept reached can)) as sign.
      rewrite (unlimited_slack reached is_unlimited) in sign. lra. }
    destruct (positive_term _ _ asks) as (e & at_v & _), is_unlimited as [once holds_all].
    split; [apply (at_vertex at_v)|]. unfold supply. rewrite once, N.mul_1_r. change (as_Q 1) with 1 in some. nra.
  Qed.

  (* and just that if it serves. *)
  Lemma server_paid {s e v} : reachable P k s -> unlimited P v -> 0 < assigned s e v ->
    weight P v == income P s v (demand P).
  Proof.
    intros reached is_unlimited [did _]%(server_released reached).
    pose proof (proj2 (slack_kept reached (saturated_usable (reachable_consistent reached) v did)) did) as tight.
    rewrite (unlimited_slack reached is_unlimited) in tight. lra.
  Qed.

  (* It cannot serve before all its demand would have paid for it. *)
  Lemma server_price {s e v} : reachable P k s -> unlimited P v -> In e (edges_at P v) -> 0 < assigned s e v ->
    weight P v <= y s e * incident_demand P v.
  Proof.
    intros reached is_unlimited at_v serves. rewrite (server_paid reached is_unlimited serves).
    unfold incident_demand. rewrite <- sum_times. apply sum_le. intros e' other.
    pose proof (served_edge_dearest e' reached at_v serves other). apply at_demand in other. nra.
  Qed.

  (** * The cost *)

  Context {s : state} {l : N -> N -> Q} {h : assignment}.
  Hypothesis so_far : reassigned P k s l h.

  (* The ascent serves each edge exactly, *)
  Lemma all_served e : In e (E P) -> served P (assigned s) e == demand P e.
  Proof. intro i. now rewrite (assigned_serves e (ascent_reached so_far) i), (ascent_ended so_far). Qed.

  (* so an edge with demand has a vertex that serves it. *)
  Lemma has_server e : In e (E P) -> 0 < demand P e -> exists v, In e (edges_at P v) /\ 0 < assigned s e v.
  Proof.
    intro i. rewrite <- (all_served e i). intros (v & ?%(member_at i) & ?)%positive_term. now exists v.
  Qed.

  (* An unlimited vertex gives nothing away in the moves. So each one that served adds its weight to the cost. *)
  Lemma servers_bought servers : NoDup servers ->
    (forall v, In v servers -> unlimited P v /\ exists e, In e (edges_at P v) /\ 0 < assigned s e v) ->
    sum servers (weight P) <= cost P h.
  Proof.
    intros once serving. pose proof (reassigned_cover so_far) as covers.
    transitivity (sum servers (fun v => weight P v * inject_Z (copies P h v))).
    - apply sum_le. intros v ([_ holds_all] & e & at_v & ?)%serving.
      assert (assigned s e v <= h e v).
      { apply (others_give_nothing so_far e v at_v). right. rewrite <- holds_all. apply sum_le. intros e' i.
        rewrite (assigned_share (ascent_reached so_far) i), (ascent_ended so_far). apply Qle_refl. }
      pose proof (weight_nonneg P ok v (at_vertex at_v)).
      destruct (idle_or_bought P valid_well_formed k h covers e v (at_edge at_v) (at_member at_v)); nra.
    - apply (sum_subset _ _ once); [intros v (_ & e & at_v & _)%serving; apply (at_vertex at_v)|].
      intros v i. apply Qmult_le_0_compat; [now apply ok|apply (x_nonneg P valid_well_formed k h covers)].
  Qed.
End Unlimited.
