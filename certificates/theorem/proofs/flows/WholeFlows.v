(* The integrality theorem for flows. If some assignment gives each edge a whole amount and keeps each load within a
   whole limit, then a whole assignment does. It is built from 0, one unit at a time, along augmenting paths. *)

From VCHC Require Export Instances.

(* t with q more units of e at v. *)
Definition added (t : assignment) (e v : N) (q : Q) : assignment := fun e' v' => t e' v' + only e v q e' v'.

Section WholeFlows.
  Context {P : instance} {ok : valid P}.

  (* What the edges get, and what the vertices may take. The assignment h shows that this is possible. *)
  Variables (h : assignment) (limit : N -> Q).
  Hypotheses (h_nonneg : forall e v, 0 <= h e v) (h_fits : forall v, In v (V P) -> load P h v <= limit v).
  Hypotheses (whole_amounts : forall e, In e (E P) -> whole (served P h e))
             (whole_limits : forall v, In v (V P) -> whole (limit v)).

  (* A whole assignment that keeps the limits, and may still give an edge less than h does. *)
  Record partial (t : assignment) : Prop := {
    partial_whole : whole_assignment t;
    partial_nonneg : forall e v, 0 <= t e v;
    partial_on_arcs : forall e v, 0 < t e v -> In e (edges_at P v);
    partial_served : forall e, In e (E P) -> served P t e <= served P h e;
    partial_fits : forall v, In v (V P) -> load P t v <= limit v
  }.

  (** * Adding units *)

  (* They count for their edge, *)
  Lemma served_added t e v q e' : In e (edges_at P v) ->
    served P (added t e v q) e' == served P t e' + if (e =? e')%N then q else 0.
  Proof. intro at_v. rewrite <- (served_only e v q e' at_v). apply sum_plus. Qed.

  (* and for their vertex. *)
  Lemma load_added t e v q x : In e (edges_at P v) ->
    load P (added t e v q) x == load P t x + if (v =? x)%N then q else 0.
  Proof. intro at_v. rewrite <- (load_only e v q x at_v). apply (sum_plus _ (fun e => t e x)). Qed.

  (* A whole number of them may be added or taken away, as far as the share, the edge and the vertex allow. *)
  Lemma partial_added t e v n : partial t -> In e (edges_at P v) -> let q := n # 1 in
    0 <= t e v + q -> served P t e + q <= served P h e -> load P t v + q <= limit v -> partial (added t e v q).
  Proof.
    intros [is_whole signs on_arcs amounts fits] at_v q ? ? ?. split.
    - intros e' x. unfold added, only, q. auto with whole.
    - intros e' x. specialize (signs e' x). unfold added, only.
      destruct (N.eqb_spec e e'), (N.eqb_spec v x); subst; cbn [andb]; lra.
    - intros e' x. unfold added, only.
      destruct (N.eqb_spec e e'), (N.eqb_spec v x); subst; cbn [andb]; rewrite ?Qplus_0_r; auto.
    - intros e' ?%amounts. rewrite served_added by easy. destruct (N.eqb_spec e e'); subst; lra.
    - intros x ?%fits. rewrite load_added by easy. destruct (N.eqb_spec v x); subst; lra.
  Qed.

  (* An edge that gets too little lacks a whole unit. *)
  Lemma lacks_a_unit t e : partial t -> In e (E P) -> served P t e < served P h e -> served P t e + 1 <= served P h e.
  Proof. intros so_far i. apply whole_gap; [apply whole_sum; intros; apply so_far|auto]. Qed.

  (** * The search for an augmenting path *)

  (* An augmenting path leads to a partial assignment with one more unit. *)
  Definition total_load (t : assignment) : Q := sum (V P) (load P t).
  Definition improvable (t : assignment) : Prop := exists t', partial t' /\ total_load t + 1 <= total_load t'.

  (* The search from t has reached e, among the edges `seen`. In place of the path, this keeps the result of pushing a
     unit along it: the loads are the same, only edges of `seen` have changed, and e lacks a unit. *)
  Definition reached (t : assignment) (seen : list N) (e : N) : Prop := exists t', partial t' /\
    (forall v, load P t' v == load P t v) /\ (forall e' v, ~ In e' seen -> t' e' v == t e' v) /\
    served P t' e < served P h e.

  (* The path ends at a vertex with room. *)
  Lemma path_ends t seen e v : reached t seen e -> In e (edges_at P v) -> load P t v < limit v -> improvable t.
  Proof.
    intros (t' & so_far & loads & _ & lacks) at_v room. pose proof (at_vertex at_v) as i.
    exists (added t' e v 1). split.
    - apply partial_added; trivial.
      + pose proof (partial_nonneg _ so_far e v). lra.
      + now apply lacks_a_unit; [|apply (at_edge at_v)|].
      + apply whole_gap; [apply whole_sum; intros; apply so_far|auto|now rewrite loads].
    - unfold total_load.
      rewrite (sum_eq _ (load P (added t' e v 1)) (fun x => load P t x + if (v =? x)%N then 1 else 0))
        by (intros; now rewrite load_added, loads).
      rewrite sum_plus, (sum_pick _ v (fun _ => 1)) by apply ok. destruct (exists_in v (V P)); [apply Qle_refl|easy].
  Qed.

  (* Or it goes on to a new edge that the vertex serves: the vertex takes a unit of e in place of one of that edge. *)
  Lemma path_goes_on t seen e v next : reached t seen e -> In e seen -> In e (edges_at P v) ->
    ~ In next seen -> 0 < t next v -> reached t (next :: seen) next.
  Proof.
    intros (t' & so_far & loads & others & lacks) old at_v new serves. rewrite <- (others next v new) in serves.
    pose proof (partial_on_arcs _ so_far next v serves) as next_at_v.
    apply whole_gap in serves; [|apply whole_integer|apply so_far].
    apply (lacks_a_unit _ _ so_far (at_edge at_v)) in lacks.
    pose proof (partial_served _ so_far next (at_edge next_at_v)).
    pose proof (partial_fits _ so_far v (at_vertex at_v)).
    assert ((next =? e)%N = false /\ (e =? next)%N = false) as [differ differ'].
    { split; apply N.eqb_neq; congruence. }
    assert (relieved : partial (added t' next v (-1))) by (apply partial_added; trivial; lra).
    exists (added (added t' next v (-1)) e v 1). split; [|split; [|split]].
    - apply partial_added; trivial.
      + pose proof (partial_nonneg _ relieved e v). lra.
      + rewrite served_added, differ by easy. lra.
      + rewrite load_added, N.eqb_refl by easy. lra.
    - intro x. rewrite !load_added, loads by easy. destruct (v =? x)%N; lra.
    - intros e' x unseen. cbn in unseen. unfold added, only. rewrite others by tauto.
      destruct (N.eqb_spec next e'), (N.eqb_spec e e'); subst; tauto || (cbn [andb]; lra).
    - rewrite !served_added, N.eqb_refl, differ' by easy. lra.
  Qed.

  (* One of the two is always possible. The edges that were seen get more from h than from t, so some vertex gives
     them more in h. In t that vertex has room, or it serves another edge. *)
  Lemma way_out t seen first : partial t -> In first seen -> In first (E P) -> served P t first < served P h first ->
    exists e v, In e seen /\ In e (edges_at P v) /\
      (load P t v < limit v \/ exists next, ~ In next seen /\ 0 < t next v).
  Proof.
    intros so_far old i lacks. set (more e v := if mem e seen then h e v - t e v else 0).
    assert (on_edge : forall e, sum (members P e) (more e) == if mem e seen then served P h e - served P t e else 0).
    { intro e. unfold more. destruct (mem e seen); [apply sum_minus|apply sum_zero]. }
    assert (overall : 0 < sum (E P) (fun e => sum (members P e) (more e))).
    { eapply Qlt_le_trans; [|apply (sum_one _ _ first i)]; cbv beta.
      - rewrite on_edge. destruct (mem_spec first seen); [lra|easy].
      - intros e ?%(partial_served _ so_far). rewrite on_edge. destruct (mem e seen); lra. }
    rewrite sum_by_vertex in overall. apply positive_term in overall as (v & ?%h_fits & at_vertex).
    destruct (positive_term _ _ at_vertex) as (e & at_v & on_e). exists e, v.
    split; [unfold more in on_e; now destruct (mem_spec e seen)|]. split; [easy|].
    destruct (Qlt_le_dec (load P t v) (limit v)) as [|full]; [now left|right].
    destruct (positive_term (edges_at P v) (fun e => more e v + (t e v - h e v))) as (next & _ & on_next).
    { rewrite sum_plus, sum_minus. unfold load in *. lra. }
    exists next. pose proof (h_nonneg next v). unfold more in on_next.
    destruct (mem_spec next seen); split; easy || lra.
  Qed.

  (* The search cannot find new edges for ever, so it ends at a vertex with room. *)
  Lemma augmenting_path t first : partial t -> In first (E P) -> served P t first < served P h first -> improvable t.
  Proof.
    intros so_far i lacks.
    enough (search : forall left seen, (length (E P) < length seen + left)%nat -> NoDup seen -> incl seen (E P) ->
      In first seen -> (forall e, In e seen -> reached t seen e) -> improvable t).
    { apply (search (length (E P)) [first]); [cbn; lia|now repeat constructor|now intros ? [<-|[]]|now left|].
      intros ? [<-|[]]. now exists t. }
    induction left as [|left IH]; intros seen size once edges old paths.
    { pose proof (NoDup_incl_length once edges). lia. }
    destruct (way_out t seen first so_far old i lacks) as (e & v & j & at_v & [room|(next & new & serves)]).
    - apply (path_ends t seen e v); auto.
    - apply (IH (next :: seen)); [cbn; lia|now constructor| |now right|].
      + apply incl_cons; [apply (at_edge (partial_on_arcs _ so_far next v serves))|easy].
      + intros e' [<-|(t' & ? & ? & ? & ?)%paths]; [apply (path_goes_on t seen e v); auto|].
        exists t'. cbn [In]. intuition auto.
  Qed.

  (** * The theorem *)

  (* Each path adds a unit, and the limits allow only so many. *)
  Lemma whole_assignment_exists : exists t, partial t /\ forall e, In e (E P) -> served P t e == served P h e.
  Proof.
    enough (grow : forall left t, partial t -> sum (V P) limit < total_load t + inject_Z (Z.of_nat left) ->
      exists t, partial t /\ forall e, In e (E P) -> served P t e == served P h e).
    { destruct (whole_sum _ _ whole_limits) as [n all]. apply (grow (S (Z.to_nat n)) nothing).
      - unfold nothing. split; [intros e v; apply whole_integer|easy|easy| |]; intros ? i.
        + apply sum_le. auto.
        + rewrite <- (h_fits _ i). apply sum_le. auto.
      - unfold total_load. rewrite all, sum_null, Qplus_0_l, <- Zlt_Qlt by (intros; apply sum_zero). lia. }
    induction left as [|left IH]; intros t so_far close.
    { assert (total_load t <= sum (V P) limit) by apply sum_le, so_far.
      change (sum (V P) limit < total_load t + 0) in close. lra. }
    destruct (one_or_all (fun e => served P t e < served P h e) (fun e => served P t e == served P h e) (E P))
      as [(e & i & lacks)|done]; [| |now exists t].
    - intros e ?%(partial_served _ so_far). now apply Qle_lteq.
    - destruct (augmenting_path t e so_far i lacks) as (t' & better & ?). apply (IH t' better).
      rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus in close. change (inject_Z 1) with 1 in close. lra.
  Qed.
End WholeFlows.
