(* The corrected ratio is the larger of two numbers, and a family approaches each. So no smaller ratio holds. *)

From VCHC Require Export Families.
From VCHC Require NearF NearPublishedRatio.

(* For a large n, the offset counts for less than any epsilon. *)
Lemma offset_fades ratio slope offset epsilon : 0 < ratio -> 1 <= slope -> 0 <= offset -> 0 < epsilon ->
  exists n, (1 <= n)%N /\
    forall price, 0 <= price <= slope * as_Q n + offset -> (ratio - epsilon) * price < ratio * slope * as_Q n.
Proof.
  intros. destruct (Qarchimedean (ratio * offset / epsilon)) as [n large]. exists (N.pos n). split; [lia|].
  change (ratio * offset / epsilon < as_Q (N.pos n)) in large.
  pose proof (as_Q_le 1 (N.pos n) ltac:(lia) : 1 <= as_Q (N.pos n)). set (size := as_Q (N.pos n)) in *.
  assert (epsilon * (ratio * offset / epsilon) == ratio * offset) by (field; lra).
  assert (size <= slope * size) by nra. assert (ratio * offset < epsilon * (slope * size)) by nra.
  intros price [? ?]. destruct (Qlt_le_dec epsilon ratio); nra.
Qed.

(* A cover within m is one within k m. *)
Lemma cover_widened P k h : (1 <= k)%N -> cover P 1 h -> cover P k h.
Proof. intros some [edges vertices]. split; [easy|]. intros v [? ?]%vertices. split; [easy|nia]. Qed.

(* Take the family of the larger number, at an n for which its offset has faded. *)
Lemma no_smaller_ratio f k epsilon : (2 <= f)%N -> (2 <= k)%N -> 0 < epsilon -> exists P other,
  valid P /\ no_parallel_edges P /\ whole_data P /\ rank P == as_Q f /\ cover P 1 other /\ whole_assignment other /\
  (exists h, returns P k h) /\
  forall h, returns P k h -> (corrected_ratio P k - epsilon) * cost P other < cost P h.
Proof.
  intros f_two k_two small. set (published := as_Q k * (as_Q f - 1) / (as_Q k - 1)).
  assert (exists ratio, ratio == Qmax (as_Q f) published /\ approaches f k ratio)
    as (ratio & larger & slope & offset & steep & sign & family).
  { destruct (Q.max_spec (as_Q f) published) as [[_ ?]|[_ ?]].
    - exists published. split; [easy|now apply NearPublishedRatio.approaches_published_ratio].
    - exists (as_Q f). split; [easy|apply NearF.approaches_f; lia]. }
  destruct (offset_fades ratio slope offset epsilon) as (n & positive & close); trivial.
  { pose proof (as_Q_le 2 f f_two : 2 <= as_Q f). pose proof (Q.le_max_l (as_Q f) published). lra. }
  destruct (family n positive) as (P & other & ok & ? & ? & size & covers & ? & cheap & dear).
  exists P, other. do 6 (split; [easy|]). split; [apply (some_run_finishes other), cover_widened; [lia|easy]|].
  setoid_replace (corrected_ratio P k) with ratio by (unfold corrected_ratio, published_ratio; now rewrite size).
  intros h ?%dear. eapply Qlt_le_trans; [apply close|easy]. split; [|easy].
  apply sum_nonneg. intros v i.
  apply Qmult_le_0_compat; [now apply ok|apply (x_nonneg P valid_well_formed 1 other covers)].
Qed.
