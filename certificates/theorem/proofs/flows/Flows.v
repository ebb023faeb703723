(* Flows in G(A), and the ways in which the proofs make one flow from another. *)

From VCHC Require Export Instances.

Arguments flow_nonneg {P k open A h}.
Arguments flow_on_arcs {P k open A h}.
Arguments flow_within_demand {P k open A h}.
Arguments flow_within_supply {P k open A h}.

(* The paper's "B can fully serve the demand in E[B] and E^phi", by the flow h. *)
Definition serves (P : instance) (k : N) (open B : list N) (h : assignment) : Prop :=
  flow P k open B h /\ forall v e, In v B -> In e (edges_at P v) -> In e open -> served P h e == demand P e.

(* No part of S, but the empty one, can serve its open edges. *)
Definition blocked (P : instance) (k : N) (open S : list N) : Prop :=
  forall B h, incl B S -> serves P k open B h -> B = [].

(* h on the arcs of G(A), and 0 elsewhere. *)
Definition on_arcs (P : instance) (open A : list N) (h : assignment) : assignment :=
  fun e v => if mem v A && mem e (edges_at P v) && mem e open then h e v else 0.

(* The flow h_B on the edges of B, and h on the others. All flow of h that leaves E[B] is cancelled, not only
   that into B (erratum 7). *)
Definition embedded (P : instance) (B : list N) (h_B h : assignment) : assignment :=
  fun e => if touches P B e then h_B e else h e.

Section Flows.
  Context {P : instance} {ok : valid P} {k : N}.

  (* Off the arcs, a flow is 0. *)
  Lemma flow_off_arcs {open A h} e v : flow P k open A h ->
    ~ (In v A /\ In e (edges_at P v) /\ In e open) -> h e v == 0.
  Proof.
    intros flows off. apply Qle_antisym; [|apply flows]. apply Qnot_lt_le. now intros on%(flow_on_arcs flows).
  Qed.

  (* A vertex outside A has no load. *)
  Lemma flow_idle {open A h} v : flow P k open A h -> ~ In v A -> load P h v == 0.
  Proof. intros flows outside. apply sum_null. intros e _. apply (flow_off_arcs e v flows). tauto. Qed.

  (* No load is negative. *)
  Lemma flow_load_nonneg {open A h} v : flow P k open A h -> 0 <= load P h v.
  Proof. intro flows. apply sum_nonneg. intros. apply flows. Qed.

  (* A share is at most the edge's demand, and 0 unless the edge is open and touches A. *)
  Lemma flow_share {open A h e v} : flow P k open A h -> In e (edges_at P v) ->
    h e v <= if mem e open && touches P A e then demand P e else 0.
  Proof.
    intros flows i. pose proof (at_demand i). destruct (Qlt_le_dec 0 (h e v)) as [on|]; [|destruct (_ && _); lra].
    destruct (flow_on_arcs flows e v on) as (in_A & _ & ?). rewrite (touches_at in_A i).
    destruct (mem_spec e open); [cbn|easy]. rewrite <- (flow_within_demand flows e (at_edge i)).
    apply sum_one; [apply (at_member i)|intros; apply flows].
  Qed.

  (* A set that serves its open edges serves just those, and in full. *)
  Lemma serves_served {open B h} e : serves P k open B h -> In e (E P) ->
    served P h e == if mem e open && touches P B e then demand P e else 0.
  Proof.
    intros [flows full] i. destruct (mem e open && touches P B e) eqn:test.
    - destruct (mem_spec e open), (touches_spec (P := P) B e) as [(v & ? & ?)|]; try easy. eauto using member_at.
    - apply sum_null. intros v j. apply Qle_antisym; [|apply flows].
      now rewrite (flow_share flows (member_at i j)), test.
  Qed.

  (* So its flow is a maximum flow. *)
  Lemma serves_max_flow {open B h} : serves P k open B h -> max_flow P k open B h.
  Proof.
    intro serving. split; [apply serving|]. intros h' flows. apply sum_le. intros e i.
    rewrite (serves_served e serving i). destruct (mem e open && touches P B e) eqn:test; [now apply flows|].
    rewrite <- (sum_zero (members P e)). apply sum_le.
    intros v j. now rewrite (flow_share flows (member_at i j)), test.
  Qed.

  (* The zero assignment is a flow. *)
  Lemma nothing_flows open A : flow P k open A nothing.
  Proof.
    unfold nothing. split; intros; try lra; unfold served, load; rewrite sum_zero.
    - now apply ok.
    - now apply supply_nonneg.
  Qed.

  (* A flow stays one in a larger graph. *)
  Lemma flow_widened {open open' A A' h} : flow P k open A h -> incl open open' -> incl A A' -> flow P k open' A' h.
  Proof. intros flows ? ?. split; try apply flows. intros e v (? & ? & ?)%(flow_on_arcs flows). auto. Qed.

  (* `on_arcs` keeps a share on an arc, and drops any other. *)
  Lemma on_arcs_cases open A h e v :
    (In v A /\ In e (edges_at P v) /\ In e open) /\ on_arcs P open A h e v = h e v \/
    ~ (In v A /\ In e (edges_at P v) /\ In e open) /\ on_arcs P open A h e v = 0.
  Proof.
    unfold on_arcs. destruct (mem_spec v A), (mem_spec e (edges_at P v)), (mem_spec e open); cbn; tauto.
  Qed.

  (* If h keeps all demands and supplies, and B alone gives its open edges their demand, then B serves them. *)
  Lemma serves_on_arcs open B h : (forall e v, In e (edges_at P v) -> 0 <= h e v) ->
    (forall e, In e (E P) -> served P h e <= demand P e) ->
    (forall v, In v (V P) -> load P h v <= supply P k v) ->
    (forall b e, In b B -> In e (edges_at P b) -> In e open ->
       served P h e == demand P e /\ forall v, In e (edges_at P v) -> 0 < h e v -> In v B) ->
    serves P k open B (on_arcs P open B h).
  Proof.
    intros signs demands supplies alone.
    assert (below : forall e v, In e (edges_at P v) -> on_arcs P open B h e v <= h e v).
    { intros e v ?%signs. destruct (on_arcs_cases open B h e v) as [[_ ->]|[_ ->]]; lra. }
    split; [split|].
    - intros e v. destruct (on_arcs_cases open B h e v) as [[? ->]|[_ ->]]; [now apply signs|lra].
    - intros e v. destruct (on_arcs_cases open B h e v) as [[? _]|[_ ->]]; [easy|lra].
    - intros e i. rewrite <- (demands e i). apply sum_le. auto using member_at.
    - intros v i. rewrite <- (supplies v i). apply sum_le. auto.
    - intros b e in_B at_b is_open. destruct (alone b e in_B at_b is_open) as [<- inside].
      apply sum_eq. intros v at_v%(member_at (at_edge at_b)).
      destruct (on_arcs_cases open B h e v) as [[_ ->]|[off ->]]; [easy|].
      apply Qle_antisym; [auto|]. apply Qnot_lt_le. intro. apply off. auto.
  Qed.

  (* Embedding a flow of B into a flow of a larger set gives a flow of that set. *)
  Lemma embedded_flows {open A B h_B h} : flow P k open B h_B -> flow P k open A h -> incl B A ->
    flow P k open A (embedded P B h_B h).
  Proof.
    intros of_B of_A inside. pose proof (flow_widened of_B (incl_refl _) inside) as widened.
    unfold embedded. split.
    - intros e v. destruct (touches P B e); [apply of_B|apply of_A].
    - intros e v. destruct (touches P B e); [apply widened|apply of_A].
    - intros e. unfold served. destruct (touches P B e); [apply of_B|apply of_A].
    - intros v i. destruct (mem_spec v B) as [in_B|outside].
      + rewrite <- (flow_within_supply of_B v i). apply sum_le. intros e j. now rewrite (touches_at in_B j); lra.
      + rewrite <- (flow_within_supply of_A v i). apply sum_le. intros e j. destruct (touches P B e); [|lra].
        rewrite (flow_off_arcs e v of_B) by tauto. apply of_A.
  Qed.

  (* Moving part of a share to a vertex with room for it keeps all edges served. *)
  Lemma moved_serves {open B h} e a b q : serves P k open B h -> 0 < q <= h e a -> a <> b ->
    In b B -> In e (edges_at P b) -> load P h b + q <= supply P k b -> serves P k open B (moved h e a b q).
  Proof.
    intros [flows full] amount differ in_B at_b room.
    destruct (flow_on_arcs flows e a) as (? & at_a & ?); [lra|]. split; [split|].
    - intros e' v. pose proof (flow_nonneg flows e' v).
      destruct (share_moved h e a b q e' v differ) as [(-> & -> & ->)|[(-> & -> & ->)|[_ ->]]]; lra.
    - intros e' v. destruct (share_moved h e a b q e' v differ) as [(-> & -> & _)|[(-> & -> & _)|[_ ->]]]; auto.
      apply flows.
    - intros e' i. rewrite served_moved by easy. now apply flows.
    - intros v i%(flow_within_supply flows). rewrite load_moved by easy.
      destruct (N.eqb_spec a v), (N.eqb_spec b v); subst; lra.
    - intros. rewrite served_moved by easy. eauto.
  Qed.
End Flows.
