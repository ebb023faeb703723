(* The cost of h* against the lower bound: Lemmas 9, 10 and 11. *)

From VCHC Require Export Reassignment.

(* A sum over the vertices of a list that are in V_S, and over those that are not. *)
Definition in_V_S (s : state) (l : list N) (f : N -> Q) : Q :=
  sum l (fun v => if mem v (was_pending s) then f v else 0).
Definition outside_V_S (s : state) (l : list N) (f : N -> Q) : Q :=
  sum l (fun v => if mem v (was_pending s) then 0 else f v).

(* The two make the whole sum. *)
Lemma in_and_outside s l f : in_V_S s l f + outside_V_S s l f == sum l f.
Proof. unfold in_V_S, outside_V_S. rewrite <- sum_plus. apply sum_eq. intros v _. destruct (mem v _); lra. Qed.

(* f is at least 2, and at least the size of each edge. *)
Lemma rank_bounds P : 2 <= rank P /\ forall e, In e (E P) -> inject_Z (Z.of_nat (length (members P e))) <= rank P.
Proof.
  unfold rank. split; [rewrite <- (Zle_Qle 2); lia|]. intros e i. rewrite <- Zle_Qle.
  pose proof (proj1 (list_max_le (edge_sizes P) _) (le_n _)) as sizes. rewrite Forall_forall in sizes.
  specialize (sizes _ (in_map (fun e => length (members P e)) _ e i)). lia.
Qed.

(* The ratio is the one that the checker of soundness.v holds each certificate to. *)
Lemma corrected_ratio_promised P k : corrected_ratio P k == promised P k.
Proof.
  assert (same : inject_Z (fold_right (fun e => Z.max (Z.of_nat (length (members P e)))) 2%Z (E P)) = rank P).
  { unfold rank, edge_sizes, list_max. f_equal. induction (E P); cbn [fold_right map]; lia. }
  unfold promised. rewrite same. fold (as_Q k) (published_ratio P k).
  destruct (compared (published_ratio P k) (rank P)); [apply Q.max_l|apply Q.max_r]; lra.
Qed.

Section Ratio.
  Context {P : instance} {ok : valid P} {k : N} {s : state} {l : N -> N -> Q} {h : assignment}.

  (* No move is left, so h is the final assignment. *)
  Hypotheses (so_far : reassigned P k s l h) (no_move : forall e u v, ~ movable P s l h e u v).
  Let reached := ascent_reached so_far.
  Let closed := ascent_ended so_far.

  (* w_v x_v, and the sum of h*(e, v) y_e. *)
  Local Notation price := (fun v => weight P v * inject_Z (copies P h v)).
  Local Notation earned := (fun v => income P s v (fun e => h e v)).

  (* The units of e that a vertex outside V_S charges, by the cases (1), (3) and (2) of Lemma 9. The last line also
     has a vertex with D = c, whose l can only be h, and one that never saturated, whose h is 0. *)
  Definition charge (e v : N) : Q :=
    if capacity P v <? load P h v then 2 * h e v
    else if is_taker P s v then l v e
    else assigned s e v.

  (* A vertex whose load fits into n copies costs at most n times its weight. *)
  Lemma price_at_most v n : In v (V P) -> load P h v <= as_Q n * capacity P v -> price v <= weight P v * as_Q n.
  Proof.
    intros i few%(copies_at_most h v n i). rewrite Zle_Qle in few. pose proof (weight_nonneg P ok v i).
    unfold as_Q. cbv beta. nra.
  Qed.

  (* A vertex outside V_S whose first load is more than its capacity has w = c z. *)
  Lemma heavy_weight v : In v (V P) -> ~ In v (was_pending s) -> capacity P v < load P (assigned s) v ->
    saturated_heavy P k v s /\ 0 <= z s v /\ weight P v == capacity P v * z s v.
  Proof.
    intros i outside more. pose proof (saturated_heavy_if v reached i (or_intror more)) as was_heavy.
    split; [easy|]. split; [apply (dual_kept 0%N v reached)|].
    rewrite (saturated_heavy_weight was_heavy), (proj2 (eta_kept v reached) outside). lra.
  Qed.

  (* Case (1): a vertex with several copies uses more than half of their capacity, so twice its shares pay. *)
  Lemma several_copies_paid v : In v (V P) -> ~ In v (was_pending s) -> capacity P v < load P h v ->
    price v <= 2 * earned v.
  Proof.
    intros i outside more. destruct (overloaded so_far v more) as [other from_start].
    destruct (heavy_weight v i outside from_start) as (was_heavy & ? & weighs). cbv beta.
    rewrite weighs, (saturated_heavy_income h was_heavy)
      by (intros; split; [apply so_far|apply (others_take_nothing so_far)]; easy).
    destruct (saturated_heavy_reached was_heavy) as [sets%reachable_consistent did].
    pose proof (usable_capacity (saturated_usable sets v did)).
    pose proof (Qceiling_lt (load P h v / capacity P v)) as rounded. fold (copies P h v) in rounded.
    unfold Z.sub in rounded. rewrite inject_Z_plus in rounded. change (inject_Z (- (1))) with (-1 # 1) in rounded.
    assert (capacity P v * (load P h v / capacity P v) == load P h v) by (field; lra).
    assert (capacity P v * inject_Z (copies P h v) <= 2 * load P h v) by nra. nra.
  Qed.

  (* Case (2): the first shares of a vertex that filled one copy pay its weight. *)
  Lemma filled_copy_paid v : In v (V P) -> In v (saturated s) -> ~ In v (was_pending s) ->
    capacity P v <= load P (assigned s) v -> weight P v <= income P s v (fun e => assigned s e v).
  Proof.
    intros i did outside filled. destruct (Qlt_le_dec (capacity P v) (load P (assigned s) v)) as [more|exactly].
    - destruct (heavy_weight v i outside more) as (was_heavy & ? & ->).
      rewrite (saturated_heavy_income (assigned s) was_heavy); [nra|].
      intros e _. pose proof (assigned_nonneg e v reached). lra.
    - destruct (lemma_6 reached closed did outside exactly) as (l_v & [between size <-] & _).
      apply sum_le. intros e at_v.
      pose proof (sum_gap _ (fun e => assigned s e v) l_v e (fun e i => proj1 (between e i)) at_v) as gap.
      fold (load P (assigned s) v) in gap. cbv beta in gap. destruct (dual_kept e v reached) as [? _]. nra.
  Qed.

  (* The charges of each vertex outside V_S bring in its cost. *)
  Lemma charges_pay v : In v (V P) -> ~ In v (was_pending s) -> price v <= income P s v (fun e => charge e v).
  Proof.
    intros i outside. unfold charge. destruct (less_spec (capacity P v) (load P h v)) as [more|fits].
    { rewrite (several_copies_paid v i outside more).
      unfold income. rewrite <- sum_times. apply sum_le. intros. lra. }
    assert (once : price v <= weight P v).
    { rewrite (price_at_most v 1 i); change (as_Q 1) with 1; lra. }
    destruct (taker_spec (P := P) s v) as [takes|other].
    { rewrite once, <- (located_pays _ _ _ _ (maps_locate so_far v takes)). apply Qle_refl. }
    destruct (mem_spec v (saturated s)) as [did|never].
    - rewrite once. apply filled_copy_paid; trivial. apply Qnot_lt_le. intro. now apply other.
    - assert (stays : ~ released s v) by now intros [? _]. rewrite (price_at_most v 0 i); change (as_Q 0) with 0.
      + unfold income. rewrite sum_null; [lra|]. intros e _. rewrite (unreleased_share e v reached stays). lra.
      + rewrite (other_load so_far v other), (unreleased_load v reached stays). lra.
  Qed.

  (* Erratum 2, first point. If a vertex of case (1) serves the edge, then no taker has room on it. So each vertex
     charges at most h + h*, and both sum to what is served outside V_S. *)
  Lemma charged_twice e u : In e (edges_at P u) -> ~ In u (was_pending s) -> 0 < h e u -> capacity P u < load P h u ->
    outside_V_S s (members P e) (charge e) <= 2 * outside_V_S s (members P e) (h e).
  Proof.
    intros at_u outside gives more. pose proof (at_edge at_u) as i.
    assert (same : outside_V_S s (members P e) (assigned s e) == outside_V_S s (members P e) (h e)).
    { pose proof (in_and_outside s (members P e) (assigned s e)) as first.
      pose proof (in_and_outside s (members P e) (h e)) as last.
      fold (served P (assigned s) e) in first. fold (served P h e) in last.
      rewrite (assigned_serves e reached i), closed in first.
      rewrite (still_served so_far e i) in last. cbn [mem existsb] in first.
      enough (in_V_S s (members P e) (h e) == in_V_S s (members P e) (assigned s e)) by lra.
      apply sum_eq. intros v at_v%(member_at i).
      destruct (mem_spec v (was_pending s)); [now apply (pending_share so_far)|easy]. }
    enough (outside_V_S s (members P e) (charge e) <=
      outside_V_S s (members P e) (assigned s e) + outside_V_S s (members P e) (h e)) by lra.
    unfold outside_V_S. rewrite <- sum_plus. apply sum_le. intros v at_v%(member_at i). destruct (mem v _); [lra|].
    pose proof (assigned_nonneg e v reached). pose proof (shares_nonneg so_far e v at_v). unfold charge.
    destruct (less_spec (capacity P v) (load P h v)) as [[other _]%(overloaded so_far)|_].
    - pose proof (others_take_nothing so_far e v at_v other). lra.
    - destruct (taker_spec (P := P) s v); [|lra]. enough (l v e <= h e v) by lra.
      apply Qnot_lt_le. intro. now apply (no_move e u v).
  Qed.

  (* Erratum 2, second point. Any other vertex charges at most the demand. *)
  Lemma charged_once e v : In e (edges_at P v) -> ~ (0 < h e v /\ capacity P v < load P h v) ->
    charge e v <= demand P e.
  Proof.
    intros at_v other. pose proof (at_demand at_v). unfold charge.
    destruct (less_spec (capacity P v) (load P h v)); [lra|].
    destruct (taker_spec (P := P) s v) as [takes|_]; [now apply (maps_locate so_far v takes)|].
    rewrite (assigned_share reached at_v), closed. apply Qle_refl.
  Qed.

  (* So a unit of demand is charged at most f - 1 times if V_S serves it, and f times if not. *)
  Lemma edge_charges e : In e (E P) ->
    outside_V_S s (members P e) (charge e) <=
    (rank P - 1) * in_V_S s (members P e) (h e) + rank P * outside_V_S s (members P e) (h e).
  Proof.
    intro i. destruct (rank_bounds P) as [two size]. specialize (size e i). pose proof (demand_nonneg P ok e i).
    pose proof (in_and_outside s (members P e) (h e)) as whole.
    fold (served P h e) in whole. rewrite (still_served so_far e i) in whole.
    assert (0 <= in_V_S s (members P e) (h e) /\ 0 <= outside_V_S s (members P e) (h e)) as [? ?].
    { split; apply sum_nonneg; intros v ?%(member_at i)%(shares_nonneg so_far); destruct (mem v _); lra. }
    destruct (one_or_all (fun v => ~ In v (was_pending s) /\ 0 < h e v /\ capacity P v < load P h v)
      (fun v => (if mem v (was_pending s) then 0 else charge e v) <= demand P e) (members P e))
      as [(u & at_u%(member_at i) & ? & ? & ?)|once].
    - intros v at_v%(member_at i). destruct (mem_spec v (was_pending s)); [now right|].
      destruct (Qlt_le_dec 0 (h e v)), (Qlt_le_dec (capacity P v) (load P h v)); [now left|..];
        right; apply charged_once; easy || lra.
    - rewrite (charged_twice e u) by easy. nra.
    - destruct (Qlt_le_dec 0 (in_V_S s (members P e) (h e))) as [(v & member & serves)%positive_term|].
      + pose proof (sum_gap _ _ _ v once member) as gap. cbv beta in gap. rewrite sum_constant in gap.
        fold (outside_V_S s (members P e) (charge e)) in gap. destruct (mem v _); [nra|lra].
      + apply sum_le in once. rewrite sum_constant in once.
        fold (outside_V_S s (members P e) (charge e)) in once. nra.
  Qed.

  (* The incomes of the vertices outside V_S, summed edge by edge. *)
  Lemma outside_by_edge (units : assignment) :
    outside_V_S s (V P) (fun v => income P s v (fun e => units e v)) ==
    sum (E P) (fun e => y s e * outside_V_S s (members P e) (units e)).
  Proof.
    transitivity (sum (E P) (fun e =>
      sum (members P e) (fun v => if mem v (was_pending s) then 0 else units e v * y s e))).
    - rewrite sum_by_vertex. apply sum_eq. intros v _. destruct (mem v _); [now rewrite sum_zero|easy].
    - apply sum_eq. intros e _. unfold outside_V_S.
      rewrite <- sum_times. apply sum_eq. intros v _. destruct (mem v _); lra.
  Qed.

  (* Between them, the vertices earn the value of all demand. *)
  Lemma all_earned : in_V_S s (V P) earned + outside_V_S s (V P) earned == demand_value P s.
  Proof.
    rewrite in_and_outside. unfold income. rewrite <- (sum_by_vertex (fun e v => h e v * y s e)).
    apply sum_eq. intros e i. rewrite <- (still_served so_far e i), Qmult_comm. unfold served. rewrite <- sum_times.
    apply sum_eq. intros. lra.
  Qed.

  (* Lemma 9, with erratum 2. The cost outside V_S is at most f - 1 times what V_S earns, plus f times what the
     others earn. *)
  Lemma lemma_9 :
    outside_V_S s (V P) price <= (rank P - 1) * in_V_S s (V P) earned + rank P * outside_V_S s (V P) earned.
  Proof.
    transitivity (outside_V_S s (V P) (fun v => income P s v (fun e => charge e v))).
    { apply sum_le. intros v i. destruct (mem_spec v (was_pending s)); [lra|now apply charges_pay]. }
    enough (outside_V_S s (V P) (fun v => income P s v (fun e => charge e v)) <=
      (rank P - 1) * demand_value P s + outside_V_S s (V P) earned) by (rewrite <- all_earned in *; lra).
    rewrite !outside_by_edge. unfold demand_value. rewrite <- sum_times, <- sum_plus. apply sum_le. intros e i.
    pose proof (edge_charges e i). destruct (dual_kept e 0%N reached) as [[? _] _].
    rewrite <- (still_served so_far e i). unfold served. rewrite <- (in_and_outside s (members P e) (h e)). nra.
  Qed.

  (* By Lemma 5, what V_S earns pays its cost and k H. *)
  Lemma V_S_paid : in_V_S s (V P) price + as_Q k * eta_value P s <= in_V_S s (V P) earned.
  Proof.
    unfold in_V_S, eta_value. rewrite <- sum_times, <- sum_plus. apply sum_le. intros v i.
    destruct (mem_spec v (was_pending s)) as [inside|outside]; [|rewrite (proj2 (eta_kept v reached) outside); lra].
    destruct (lemma_5 reached closed inside) as [full _].
    assert (same : load P h v == load P (assigned s) v) by (apply sum_eq; intros; now apply (pending_share so_far)).
    pose proof (saturated_heavy_if v reached i (or_introl inside)) as was_heavy.
    pose proof (price_at_most v (k * multiplicity P v) i ltac:(lra)) as costs. cbv beta in costs.
    rewrite (saturated_heavy_weight was_heavy) in costs at 2.
    rewrite (saturated_heavy_income h was_heavy), same, full; [rewrite as_Q_times in *; lra|].
    intros e at_v. split; [now apply so_far|]. now rewrite (pending_share so_far e v at_v inside); lra.
  Qed.

  (* So 0 <= k H <= P. *)
  Lemma eta_value_bounds : 0 <= eta_value P s /\ as_Q k * eta_value P s <= demand_value P s.
  Proof.
    split; [apply sum_nonneg; intros v _; apply Qmult_le_0_compat; [apply as_Q_nonneg|apply (eta_kept v reached)]|].
    pose proof V_S_paid. pose proof all_earned.
    enough (0 <= in_V_S s (V P) price /\ 0 <= outside_V_S s (V P) earned) by lra.
    split; apply sum_nonneg; intros v i; destruct (mem v _); try lra.
    - apply Qmult_le_0_compat; [now apply ok|apply (x_nonneg P valid_well_formed k h (reassigned_cover so_far))].
    - apply sum_nonneg. intros e at_v. apply Qmult_le_0_compat; [now apply so_far|apply (dual_kept e v reached)].
  Qed.

  (* Lemma 10, with LB in the place of the optimum: P <= k / (k - 1) LB. *)
  Lemma lemma_10 : (2 <= k)%N -> demand_value P s <= as_Q k / (as_Q k - 1) * lower_bound P s.
  Proof.
    intros two%as_Q_le. change (as_Q 2) with 2 in two. destruct eta_value_bounds.
    setoid_replace (as_Q k / (as_Q k - 1) * lower_bound P s) with (as_Q k * lower_bound P s / (as_Q k - 1))
      by (field; lra).
    apply Qle_shift_div_l; unfold lower_bound; lra.
  Qed.

  (* The part of Lemma 11 that holds for every k: the cost is at most f P - k H. *)
  Lemma cost_bound : cost P h <= rank P * demand_value P s - as_Q k * eta_value P s.
  Proof.
    unfold cost. rewrite <- (in_and_outside s), <- all_earned. pose proof lemma_9. pose proof V_S_paid. lra.
  Qed.

  (* Lemma 11, with erratum 1. The cost is at most the corrected ratio times LB. The paper's step by Lemma 10 is
     sound for k <= f. For k >= f, the bound f P - k H is at most f LB. *)
  Lemma lemma_11 : (2 <= k)%N -> cost P h <= corrected_ratio P k * lower_bound P s.
  Proof.
    intro two. pose proof (lemma_10 two). apply as_Q_le in two. change (as_Q 2) with 2 in two.
    destruct eta_value_bounds. assert (0 <= lower_bound P s) by (unfold lower_bound; nra).
    rewrite cost_bound. destruct (Qlt_le_dec (rank P) (as_Q k)).
    - transitivity (rank P * lower_bound P s); [unfold lower_bound; nra|].
      apply Qmult_le_compat_r; [apply Q.le_max_l|easy].
    - transitivity (published_ratio P k * lower_bound P s); [|apply Qmult_le_compat_r; [apply Q.le_max_r|easy]].
      setoid_replace (published_ratio P k) with (as_Q k + (rank P - as_Q k) * (as_Q k / (as_Q k - 1)))
        by (unfold published_ratio; field; lra).
      set (factor := as_Q k / (as_Q k - 1)) in *. unfold lower_bound in *. nra.
  Qed.
End Ratio.

(* Lemmas 8 and 11 together: what a run returns is a cover, within the corrected ratio of any cover within m. *)
Lemma returns_within_ratio {P} {ok : valid P} k h : (2 <= k)%N -> returns P k h ->
  cover P k h /\ forall other, cover P 1 other -> cost P h <= corrected_ratio P k * cost P other.
Proof.
  intros two (n & s & l & so_far%run_invariant & no_move). split; [apply (reassigned_cover so_far)|].
  intros other covers. rewrite (lemma_11 so_far no_move two).
  pose proof (proj2 (lemma_8 (k := k) ltac:(lia) (ascent_reached so_far)) other covers).
  assert (rank P <= corrected_ratio P k) by apply Q.le_max_l. pose proof (proj1 (rank_bounds P)). nra.
Qed.
