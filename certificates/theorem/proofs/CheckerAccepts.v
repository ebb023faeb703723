(* The checker of soundness.v accepts the certificate of every finished run. That file proves that the checker
   accepts only what is true. Here is the converse, for a cover with a feasible dual. *)

From VCHC Require Export Ratio.

(** * The checker reads back what was written down *)

(* Position i of a list has the number for the name i. *)
Lemma lookup_listed {A} (default : A) names f i : In i names -> lookup default (listed names f) i = f i.
Proof.
  intro named. assert (inside : (N.to_nat i < S (list_max (map N.to_nat names)))%nat).
  { apply le_n_S. apply (in_map N.to_nat) in named. revert named. generalize (N.to_nat i).
    now apply Forall_forall, list_max_le. }
  rewrite <- (N2Nat.id i), lookup_nth. unfold listed.
  rewrite (nth_indep _ _ (f (N.of_nat 0))) by now rewrite map_length, seq_length.
  now rewrite (map_nth (fun i => f (N.of_nat i))), seq_nth.
Qed.

(* A sparse vector over distinct places has the entries that it was made from. *)
Lemma entry_spread l f i : NoDup l -> entry (spread l f) i == if mem i l then f i else 0.
Proof.
  intro once. unfold spread, mem. rewrite entry_sum, sum_map, <- sum_pick by easy.
  apply sum_eq. intros j _. cbn. now rewrite N.eqb_sym.
Qed.

Section CheckerAccepts.
  Context {P : instance} {ok : valid P}.

  (* So has a table. *)
  Lemma table_listed (t : assignment) e v : In e (edges_at P v) ->
    table (listed (E P) (fun e => spread (members P e) (t e))) e v == t e v.
  Proof.
    intro at_v. unfold table.
    replace (map entry _) with (listed (E P) (fun e => entry (spread (members P e) (t e))))
      by (unfold listed; now rewrite map_map).
    rewrite (lookup_listed _ _ _ _ (at_edge at_v)), entry_spread by apply ok, (at_edge at_v).
    apply at_member in at_v. now destruct (mem_spec v (members P e)).
  Qed.

  (** * Each check passes *)

  (* A cover passes `cover` and `multiplicity`. *)
  Lemma cover_accepted k h : cover P k h -> check_cover P k h (cost P h) = true.
  Proof.
    intros [edges vertices]. pose proof (load_shares P valid_well_formed h) as loads.
    unfold check_cover. rewrite !andb_true_iff, !forallb_forall, Qeq_bool_iff, total_sum. repeat split.
    - intros e [signs served]%edges. rewrite andb_true_iff, forallb_forall, Qle_bool_iff, total_sum.
      split; [|easy]. intros v i. now apply Qle_bool_iff, signs.
    - intros v [idle few]%vertices. now rewrite andb_true_iff, implb_true_iff, Z.leb_le, !Qeq_bool_iff, loads.
    - apply sum_eq. intros v _. now rewrite loads.
  Qed.

  (* The checker's row has the coefficient c z + sum d g at each vertex. *)
  Lemma priced_entry ys zs (gs : assignment) v : In v (V P) ->
    entry (lhs (priced P (spread (E P) ys) (spread (V P) zs) (fun t => gs (place t)))) v ==
    capacity P v * zs v + sum (edges_at P v) (fun e => demand P e * gs e v).
  Proof.
    intro i. cbn [priced lhs]. rewrite entry_sum, sum_app, <- !entry_sum. unfold spread.
    rewrite map_map, flat_map_concat_map, map_map, <- flat_map_concat_map. apply Qplus_comp.
    - eapply Qeq_trans; [apply (entry_spread (V P) (fun v => capacity P v * zs v)), ok|].
      now destruct (mem_spec v (V P)).
    - apply (load_shares P valid_well_formed (fun e v => demand P e * gs e v)).
  Qed.

  (* Numbers that agree with a feasible dual pass `dual-feasibility`, and give its lower bound. *)
  Lemma dual_accepted psi ys zs etas gs : feasible_dual P psi ->
    (forall e, In e (E P) -> ys e = y psi e) ->
    (forall v, In v (V P) -> zs v = z psi v /\ etas v = eta psi v) ->
    (forall e v, In e (edges_at P v) -> gs e v == g psi e v) ->
    check_dual P ys zs etas (Some gs) (lower_bound P psi) = true.
  Proof.
    intros [signs vertices edges] same_y same_z_eta same_g. unfold check_dual, legal_prices, nonnegative.
    replace (map place (spread (E P) ys)) with (E P) by (unfold spread; now rewrite map_map, map_id).
    rewrite !andb_true_iff, !forallb_forall, Qeq_bool_iff. repeat split.
    - apply nodup_distinct, ok.
    - apply in_among.
    - intros t (e & <- & i)%in_map_iff. apply Qle_bool_iff. cbn. rewrite same_y; auto.
    - intros t (v & <- & i)%in_map_iff. apply Qle_bool_iff. cbn. rewrite (proj1 (same_z_eta v i)). now apply vertices.
    - intros t (e & <- & i)%in_map_iff. apply forallb_forall. cbn [place amount]. intros v at_v%(member_at i).
      pose proof (at_vertex at_v) as j. rewrite andb_true_iff, !Qle_bool_iff, entry_spread by apply ok.
      destruct (mem_spec v (V P)); [|easy]. rewrite same_g, same_y, (proj1 (same_z_eta v j)); auto.
    - intros v i. rewrite andb_true_iff, !Qle_bool_iff, (priced_entry _ _ _ v i).
      rewrite (sum_eq _ _ (fun e => demand P e * g psi e v)) by (intros; now rewrite same_g).
      destruct (same_z_eta v i) as [-> ->], (vertices v i) as (_ & ? & paid). unfold slack in paid. lra.
    - cbn [priced rhs]. unfold spread. rewrite !total_sum, sum_map. apply Qminus_comp; apply sum_eq.
      + intros e i. cbn. now rewrite same_y.
      + intros v i. rewrite (proj2 (same_z_eta v i)). apply Qmult_comm.
  Qed.

  (* So a cover and a feasible dual within the ratio pass all of level `bound`. *)
  Lemma certificate_accepted k h psi : (1 <= k)%N -> cover P k h -> feasible_dual P psi ->
    ((2 <= k)%N -> cost P h <= corrected_ratio P k * lower_bound P psi) ->
    check P k (certificate_of P k h psi) = true.
  Proof.
    intros some covers feasible within. unfold check, certificate_of. rewrite !andb_true_iff. repeat split.
    - apply valid_well_formed.
    - now apply cover_accepted.
    - apply dual_accepted; auto using lookup_listed, table_listed.
    - destruct (N.eqb_spec k 1); [easy|]. rewrite !andb_true_iff, N.ltb_lt, Qeq_bool_iff, Qle_bool_iff.
      split; [split; [lia|apply corrected_ratio_promised]|apply within; lia].
  Qed.

  (* Lemmas 8 and 11 say that a finished run has both. *)
  Lemma run_certified k n s l h : (1 <= k)%N -> run P k n (Reassigning s l h) -> finished P (Reassigning s l h) ->
    let psi := completed P k s in
    feasible_dual P psi /\ ((2 <= k)%N -> cost P h <= corrected_ratio P k * lower_bound P psi) /\
    check P k (certificate_of P k h psi) = true.
  Proof.
    intros some so_far%run_invariant no_move psi. pose proof (ascent_reached so_far) as reached.
    assert (feasible : feasible_dual P psi) by now apply completed_feasible.
    assert (within : (2 <= k)%N -> cost P h <= corrected_ratio P k * lower_bound P psi).
    { unfold psi. rewrite (completed_bound some reached). apply (lemma_11 so_far no_move). }
    auto using certificate_accepted, (reassigned_cover so_far).
  Qed.
End CheckerAccepts.
