(* The six theorems. To believe them, read this file, Problem.v, Algorithm.v, Certificate.v and section 1 of
   soundness.v. For what it means that `check` accepts, also read `claims` and the statement of `check_sound`, near
   the end of soundness.v. Coq checks all the rest.
   `cover P k h` says that h serves all demand with at most k m copies of each vertex. *)

From VCHC Require Export Algorithm Certificate.
From VCHC Require Ratio Termination Counterexample CheckerAccepts WholeRuns Tightness.

(* The cover and the ratio of the paper's Theorem 1, corrected. For k >= 2, every finished run gives a cover within
   k m copies, which costs at most max (f, k (f - 1) / (k - 1)) times as much as any cover within m. *)
Theorem corrected_ratio_holds : forall P k h, valid P -> (2 <= k)%N -> returns P k h ->
  cover P k h /\ forall other, cover P 1 other -> cost P h <= corrected_ratio P k * cost P other.
Proof. intros P k h ok. apply (Ratio.returns_within_ratio (ok := ok)). Qed.

(* In place of Theorem 1's polynomial time: a bound on the number of steps, and none on the work of one step. *)
Theorem algorithm_ends : forall P k, valid P ->
  (* A run has at most |V| saturations, which are all the steps that lead to an `Ascending` stage. *)
  (forall n s, run P k n (Ascending s) -> (n <= length (V P))%nat) /\
  (* With the step that chooses the maps l and with the moves, it has at most |V| + 1 + sum |e| steps. *)
  (forall n x, run P k n x -> (n <= length (V P) + 1 + list_sum (edge_sizes P))%nat) /\
  (* If a cover within k m copies exists, then each run has finished or can go on, and one finishes. *)
  ((exists h, cover P k h) ->
     (forall n x, run P k n x -> finished P x \/ exists x', step P k x x') /\ exists h, returns P k h).
Proof.
  intros P k ok. split; [apply (@Termination.few_saturations P ok)|]. split; [apply (@Termination.few_steps P ok)|].
  intros [h covers]. split; [intros n x; now apply (Termination.progress h)|].
  now apply (Termination.some_run_finishes h).
Qed.

(* The published ratio is false for this algorithm. On the path of erratum 1 with k = 3 a run finishes, and every
   run that does costs more than k (f - 1) / (k - 1) times the cover by b alone. *)
Theorem published_ratio_fails : valid path /\ cover path 1 b_alone /\ (exists h, returns path 3 h) /\
  forall h, returns path 3 h -> published_ratio path 3 * cost path b_alone < cost path h.
Proof. exact Counterexample.path_refutes. Qed.

(* Lemmas 8 and 11, corrected. For k >= 1, the dual of every finished run, completed as in erratum 5, is feasible for
   LP (2), and the run's certificate passes `check`, which is level `bound` in section 4 of soundness.v. For k >= 2
   the cost is at most the corrected ratio times the dual's lower bound. *)
Theorem certificate_holds : forall P k n s l h, valid P -> (1 <= k)%N ->
  run P k n (Reassigning s l h) -> finished P (Reassigning s l h) ->
  let psi := completed P k s in
  feasible_dual P psi /\
  ((2 <= k)%N -> cost P h <= corrected_ratio P k * lower_bound P psi) /\
  check P k (certificate_of P k h psi) = true.
Proof. intros P k n s l h ok. apply (CheckerAccepts.run_certified (ok := ok)). Qed.

(* The assignments of Section 2.1 are whole (erratum 7). If d and c are whole and a cover within k m copies exists,
   then some finished run has a whole h*, whatever the weights are. *)
Theorem whole_data_whole_cover : forall P k, valid P -> whole_data P -> (exists h, cover P k h) ->
  exists h, returns P k h /\ whole_assignment h.
Proof. intros P k ok data [h covers]. apply (WholeRuns.whole_run_finishes (ok := ok) data h covers). Qed.

(* No smaller ratio holds for this algorithm, at any f and k. On some instance of rank f with whole d and c and no
   parallel edges a run finishes, and every run that does costs more than the corrected ratio less epsilon, times a
   whole cover within m. For k > f the published ratio is smaller, so it fails. *)
Theorem corrected_ratio_is_tight : forall f k epsilon, (2 <= f)%N -> (2 <= k)%N -> 0 < epsilon ->
  exists P other, valid P /\ no_parallel_edges P /\ whole_data P /\ rank P == as_Q f /\
    cover P 1 other /\ whole_assignment other /\ (exists h, returns P k h) /\
    forall h, returns P k h -> (corrected_ratio P k - epsilon) * cost P other < cost P h.
Proof. exact Tightness.no_smaller_ratio. Qed.
