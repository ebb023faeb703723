(* The flows that Self-Containment asks for exist, so it always returns. *)

From VCHC Require Export LinearPrograms SelfContainment.

Section MaximumFlows.
  Context {P : instance} {ok : valid P} {k : N}.

  Section Graph.
    Variables open A : list N.

    (* The unknowns of the linear programs are the pairs of an edge and a vertex, and only those on arcs count. *)
    Let same_pair (a b : N * N) : {a = b} + {a <> b}.
    Proof. decide equality; apply N.eq_dec. Defined.
    Let pairs := nodup same_pair (list_prod (E P) (V P)).
    Let once : NoDup pairs := NoDup_nodup _ _.
    Let shares_of (p : N * N -> Q) : assignment := on_arcs P open A (fun e v => p (e, v)).

    (* Each share is an affine function of the unknowns. *)
    Lemma share_affine e v : affine pairs (fun p => shares_of p e v).
    Proof.
      unfold shares_of, on_arcs. destruct (mem v A), (mem_spec e (edges_at P v)) as [i|], (mem e open); cbn [andb];
        try apply affine_constant.
      apply (affine_unknown same_pair _ once), nodup_In, in_prod; [apply (at_edge i)|apply (at_vertex i)].
    Qed.

    (* So is the value, *)
    Lemma value_affine : affine pairs (fun p => value P (shares_of p)).
    Proof. apply affine_sum. intro. apply affine_sum. intro. apply share_affine. Qed.

    (* and each load. *)
    Lemma load_affine v : affine pairs (fun p => load P (shares_of p) v).
    Proof. apply (affine_sum _ _ (fun p e => shares_of p e v)). intro. apply share_affine. Qed.

    (* The flows form a polyhedron. *)
    Lemma flows_polyhedron : polyhedron pairs (fun p => flow P k open A (shares_of p)).
    Proof.
      apply (polyhedron_iff _ _ (fun p =>
        (forall e, In e (E P) -> forall v, In v (V P) -> 0 <= shares_of p e v) /\
        (forall e, In e (E P) -> served P (shares_of p) e <= demand P e) /\
        (forall v, In v (V P) -> load P (shares_of p) v <= supply P k v))).
      - intro p. split; [intros []; auto|]. intros (signs & ? & ?).
        split; trivial; intros e v;
          destruct (on_arcs_cases (P := P) open A (fun e v => p (e, v)) e v) as [[arc _]|[_ zero]];
          trivial; try (unfold shares_of; rewrite zero; lra).
        destruct arc as (_ & i & _). apply signs; [apply (at_edge i)|apply (at_vertex i)].
      - repeat apply polyhedron_and; repeat (apply polyhedron_all; intro); apply polyhedron_le;
          auto using affine_constant, share_affine, load_affine.
        apply affine_sum. intro. apply share_affine.
    Qed.

    (* Every flow is a point of it, with the same value and loads. *)
    Lemma flow_is_point h : flow P k open A h -> exists p, flow P k open A (shares_of p) /\
      value P (shares_of p) == value P h /\ forall v, load P (shares_of p) v == load P h v.
    Proof.
      intro flows. set (p a := h (fst a) (snd a)). exists p.
      assert (equal : forall e v, shares_of p e v == h e v).
      { intros e v. unfold shares_of.
        destruct (on_arcs_cases (P := P) open A (fun e v => p (e, v)) e v) as [[_ ->]|[off ->]]; [easy|].
        now rewrite (flow_off_arcs e v flows off). }
      assert (edges : forall e, served P (shares_of p) e == served P h e) by (intro; now apply sum_eq).
      assert (loads : forall v, load P (shares_of p) v == load P h v) by (intro; now apply sum_eq).
      split; [|split; [now apply sum_eq|easy]].
      split; intros *; rewrite ?equal, ?edges, ?loads; apply flows.
    Qed.

    (* There is a maximum flow with the least load on u. One linear program finds the greatest value, and a second
       one the least load among the flows of that value. *)
    Lemma max_flow_sparing_exists u : exists h, max_flow_sparing P k open A u h.
    Proof.
      destruct (flow_is_point _ (nothing_flows open A)) as (zero & zero_flows & _).
      destruct (maximum_exists same_pair _ once _ _ zero (sum (E P) (demand P))
        flows_polyhedron value_affine zero_flows) as (first & first_flows & greatest).
      { intros p flows. apply sum_le, flows. }
      pose proof (polyhedron_and _ _ _ flows_polyhedron
        (polyhedron_le _ _ _ (affine_constant _ (value P (shares_of first))) value_affine)) as maximal.
      destruct (maximum_exists same_pair _ once _ _ first 0 maximal (affine_opposite _ _ (load_affine u)))
        as (best & [best_flows as_great] & least).
      { now split; [|apply Qle_refl]. }
      { intros p [?%(flow_load_nonneg u) _]. lra. }
      exists (shares_of best). split; [split; [easy|]|].
      - intros h (p & ?%greatest & ? & _)%flow_is_point. lra.
      - intros h [(p & flows & same_value & loads)%flow_is_point maximum]. specialize (maximum _ first_flows).
        rewrite <- same_value in maximum. specialize (least p (conj flows maximum)). rewrite <- loads. lra.
    Qed.
  End Graph.

  (* Self-Containment returns, because each recursive call is on a smaller set. *)
  Lemma self_containment_returns open u A : exists S' h', self_containment P k open u A S' h'.
  Proof.
    induction A as [A IH] using (induction_ltof1 _ (@length N)).
    destruct (max_flow_sparing_exists open A u) as [h sparing].
    destruct (list_eq_dec N.eq_dec (content P open A h) A) as [|not_all]; [exists A, h; now constructor|].
    destruct (list_eq_dec N.eq_dec (content P open A h) []).
    { exists [], nothing. now apply (None_content _ _ _ _ _ h). }
    destruct (IH (content P open A h)) as (S' & h' & result); [|exists S', h'; now apply (Some_content _ _ _ _ _ h)].
    unfold ltof, content in *. now edestruct (@filter_all_or_shorter N) as [all|shorter]; [destruct (not_all all)|].
  Qed.
End MaximumFlows.
