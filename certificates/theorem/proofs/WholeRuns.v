(* Erratum 7: with whole demands and capacities, a run can choose whole flows and whole maps l. Its moves are then
   whole too, and so is the assignment at its end. *)

From VCHC Require Export Termination WholeFlows.

Section WholeRuns.
  Context {P : instance} {ok : valid P} {k : N}.
  Hypothesis data : whole_data P.

  (** * A release can be whole *)

  Section Release.
    Context {s : state} {u : N} {r : Q} {S' : list N} {h' : assignment}.
    Hypotheses (sets : consistent P k s) (iteration : saturation P k s u r S' h').

    (* Each edge gets its demand or nothing. *)
    Lemma release_amounts_whole e : In e (E P) -> whole (served P h' e).
    Proof. intro i. rewrite (serves_served e (release_serves iteration) i). destruct data. auto with whole. Qed.

    (* Each vertex but u is full or idle, and u takes the rest. *)
    Lemma release_loads_whole v : In v (V P) -> whole (load P h' v).
    Proof.
      destruct (self_containment_result (returned iteration)) as (inside & serving & least).
      assert (others : forall v, In v (V P) -> u <> v -> whole (load P h' v)).
      { intros x i other. destruct (mem_spec x S') as [now|idle].
        - setoid_replace (load P h' x) with (supply P k x); [apply whole_times; [apply whole_as_Q|now apply data]|].
          apply Qle_antisym; [now apply serving|]. apply (others_full (pending_blocked sets) inside); auto.
        - rewrite (flow_idle x (proj1 serving) idle). apply whole_integer. }
      intro i. destruct (N.eq_dec u v) as [<-|]; [|auto].
      setoid_replace (load P h' u)
        with (sum (E P) (served P h') - sum (V P) (fun x => if (u =? x)%N then 0 else load P h' x)).
      - apply whole_minus; apply whole_sum; [apply release_amounts_whole|].
        intros x j. destruct (N.eqb_spec u x); auto with whole.
      - unfold served. rewrite (sum_by_vertex h'), <- sum_minus.
        rewrite (sum_eq _ _ (fun x => if (u =? x)%N then load P h' x else 0))
          by (intros x _; unfold load; destruct (u =? x)%N; lra).
        rewrite sum_pick by apply ok. now destruct (exists_in u (V P)).
    Qed.

    (* So by the integrality theorem a whole flow serves S', and gives u no more. *)
    Lemma whole_flow_exists : exists t, whole_assignment t /\ serves P k (open s) S' t /\ load P t u <= load P h' u.
    Proof.
      destruct (release_serves iteration) as [flows full].
      destruct (whole_assignment_exists h' (load P h') (flow_nonneg flows) (fun v _ => Qle_refl _)
        release_amounts_whole release_loads_whole) as (t & [is_whole signs on_arcs _ fits] & same).
      exists t. split; [easy|]. split; [split; [split; trivial|]|].
      - (* Where t has a share, h' loads the vertex and serves the edge. *)
        intros e v positive. pose proof (on_arcs e v positive) as at_v. split; [|split; [easy|]].
        + destruct (positive_term (edges_at P v) (fun e => h' e v)) as (e' & _ & ?%(flow_on_arcs flows)); [|easy].
          apply (Qlt_le_trans _ _ _ positive). rewrite <- (fits v (at_vertex at_v)).
          now apply (sum_one _ (fun e => t e v)).
        + destruct (positive_term (members P e) (h' e)) as (x & _ & ?%(flow_on_arcs flows)); [|easy].
          apply (Qlt_le_trans _ _ _ positive). fold (served P h' e). rewrite <- (same e (at_edge at_v)).
          now apply sum_one; [apply at_member|].
      - intros e i. rewrite (same e i). now apply flows.
      - intros v i. rewrite (fits v i). now apply flows.
      - intros v e ? at_v ?. rewrite (same e (at_edge at_v)). eauto.
      - apply fits, (waiting_iff sets), iteration.
    Qed.
  End Release.

  (* Self-Containment may take any such flow in its last call. *)
  Lemma another_flow_returned {open u A S' h'} t : self_containment P k open u A S' h' ->
    S' <> [] -> serves P k open S' t -> load P t u <= load P h' u -> self_containment P k open u A S' t.
  Proof.
    induction 1 as [A h [_ least] _|A h _ _|A h S' h' sparing ? ? _ IH]; intros some serving spares;
      [|easy|apply (Some_content _ _ _ _ _ h); auto].
    apply All_content; [split; [now apply serves_max_flow|]|].
    - intros other ?%least. lra.
    - apply filter_all. intros v i.
      enough (is_content : In v (content P open A t)) by now apply filter_In in is_content.
      apply content_in. split; [easy|]. intro e. now apply serving.
  Qed.

  (* So every iteration can be done with a whole flow. *)
  Lemma whole_saturation {s u r S' h'} : reachable P k s -> saturation P k s u r S' h' ->
    exists t, whole_assignment t /\ saturation P k s u r S' t.
  Proof.
    intros sets%reachable_consistent iteration. destruct (list_eq_dec N.eq_dec S' []) as [->|some].
    - exists h'. split; [|easy]. intros e v.
      rewrite (flow_off_arcs e v (proj1 (release_serves iteration))) by easy. apply whole_integer.
    - destruct (whole_flow_exists sets iteration) as (t & ? & ? & ?). exists t. split; [easy|].
      split; try apply iteration. now apply (another_flow_returned t (returned iteration)).
  Qed.

  (** * A run can stay whole *)

  (* All amounts of a stage are whole. *)
  Definition whole_stage (x : stage) : Prop :=
    match x with
    | Ascending s => whole_assignment (assigned s)
    | Reassigning s l h => whole_assignment h /\ forall v e, taker P s v -> In e (edges_at P v) -> whole (l v e)
    end.

  (* A run that can go on from such a stage can go on to another. *)
  Lemma whole_step n x x' : run P k n x -> whole_stage x -> step P k x x' ->
    exists x'', step P k x x'' /\ whole_stage x''.
  Proof.
    intros so_far%run_invariant is_whole next.
    destruct next as [s u r S' h' iteration|s l closed _|s l h e u v q can amount].
    - destruct (whole_saturation so_far iteration) as (t & ? & better). eexists. split; [apply Saturate, better|].
      intros e v. now apply whole_plus.
    - destruct (maps_exist so_far closed) as [l' maps]. eexists. split; [apply (Locate _ _ s l' closed), maps|].
      split; [easy|]. intros v e takes. now apply (maps v takes).
    - eexists. split; [apply (Move _ _ _ _ _ _ _ _ _ can amount)|]. destruct is_whole as [shares maps].
      split; [|easy]. destruct can as (_ & at_v & takes & _).
      assert (whole q) by (rewrite amount; auto with whole). intros e' x'. unfold moved, only. auto with whole.
  Qed.

  (* So if there is a cover within k m copies, some run finishes with a whole assignment. *)
  Lemma whole_run_finishes h : cover P k h -> exists h', returns P k h' /\ whole_assignment h'.
  Proof.
    intro covers. destruct (steered_run_finishes whole_stage h covers) as (n & [|s l h'] & ran & done & is_whole).
    - intros e v. apply whole_integer.
    - apply whole_step.
    - easy.
    - exists h'. split; [now exists n, s, l|apply is_whole].
  Qed.
End WholeRuns.
