(* A linear program over the rationals that is feasible and bounded has an optimum, by Fourier-Motzkin
   elimination. The rationals are not complete, so this needs a proof. MaximumFlows.v applies it. *)

From VCHC Require Export Sums.

(** * Inequalities 0 <= a q + b in one unknown q *)

(* If some a is negative, one of those inequalities is the tightest bound on q from above. *)
Lemma tightest_bound {R} (rows : list R) (a b : R -> Q) :
  (forall r, In r rows -> 0 <= a r) \/
  exists tight q, In tight rows /\ a tight < 0 /\ a tight * q + b tight == 0 /\
    forall r, In r rows -> a r < 0 -> 0 <= a r * q + b r.
Proof.
  assert (upper : forall r, In r (filter (fun r => a r <? 0) rows) <-> In r rows /\ a r < 0)
    by (intro; now rewrite filter_In, less_iff).
  destruct (filter _ rows) as [|first rest]; [left; intros r i; apply Qnot_lt_le; intro; now apply (upper r)|right].
  assert (root : forall r, a r < 0 -> a r * (b r / - a r) + b r == 0) by (intros; field; lra).
  destruct (least_item (fun r => b r / - a r) (first :: rest)) as (tight & [i ?]%upper & least); [easy|].
  exists tight, (b tight / - a tight). repeat split; auto.
  intros r j negative. specialize (least r (proj2 (upper r) (conj j negative))). specialize (root r negative). nra.
Qed.

(* They have a solution if those without q hold, and no bound from below is above a bound from above. *)
Lemma one_unknown {R} (rows : list R) (a b : R -> Q) :
  (forall r, In r rows -> a r == 0 -> 0 <= b r) ->
  (forall r r', In r rows -> In r' rows -> 0 < a r -> a r' < 0 -> 0 <= - a r' * b r + a r * b r') ->
  exists q, forall r, In r rows -> 0 <= a r * q + b r.
Proof.
  intros constant pairs.
  assert (three : forall q, (forall r, In r rows -> a r < 0 -> 0 <= a r * q + b r) ->
    (forall r, In r rows -> 0 < a r -> 0 <= a r * q + b r) -> forall r, In r rows -> 0 <= a r * q + b r).
  { intros q upper lower r i. destruct (Q_dec (a r) 0) as [[|]|zero]; auto. specialize (constant r i zero). nra. }
  destruct (tightest_bound rows a b) as [no_upper|(tight & q & i & negative & root & upper)].
  - destruct (tightest_bound rows (fun r => - a r) b) as [no_lower|(_ & q & _ & _ & _ & lower)].
    + exists 0. apply three; intros r i ?; specialize (no_upper r i); specialize (no_lower r i); lra.
    + exists (- q). apply three; intros r i ?; specialize (no_upper r i); specialize (lower r i); lra.
  - exists q. apply three; [easy|]. intros r j positive. specialize (pairs r tight j i positive negative). nra.
Qed.

Section LinearPrograms.
  Context {X : Type} (same : forall x x' : X, {x = x'} + {x <> x'}).

  (** * Elimination *)

  (* The inequality 0 <= sum (on x) (p x) + on_goal t + offset, in the unknowns p and the goal t. *)
  Record inequality := { on : X -> Q; on_goal : Q; offset : Q }.
  Definition margin (xs : list X) (p : X -> Q) (t : Q) (r : inequality) : Q :=
    sum xs (fun x => on r x * p x) + on_goal r * t + offset r.
  Definition solves xs (rows : list inequality) p t : Prop := forall r, In r rows -> 0 <= margin xs p t r.

  (* The sum of two inequalities in which x cancels. *)
  Definition cancelled (x : X) (r r' : inequality) : inequality :=
    let mix f := - on r' x * f r + on r x * f r' in
    {| on x' := mix (fun r => on r x'); on_goal := mix on_goal; offset := mix offset |}.

  (* The inequalities without x, and the sum of each lower bound on x with each upper bound. *)
  Definition eliminated (x : X) (rows : list inequality) : list inequality :=
    filter (fun r => on r x =? 0) rows ++
    flat_map (fun r => map (cancelled x r) (filter (fun r' => on r' x <? 0) rows))
      (filter (fun r => 0 <? on r x) rows).

  (* The margin of such a sum is the same sum of the margins. *)
  Lemma margin_cancelled xs p t x r r' :
    margin xs p t (cancelled x r r') == - on r' x * margin xs p t r + on r x * margin xs p t r'.
  Proof. unfold margin. cbn. induction xs; cbn; lra. Qed.

  (* A solution also solves the system without x, *)
  Lemma eliminated_sound x xs rows p t : solves (x :: xs) rows p t -> solves xs (eliminated x rows) p t.
  Proof.
    intro solved. assert (split_off : forall r, In r rows -> 0 <= on r x * p x + margin xs p t r).
    { intros r met%solved. unfold margin in *. cbn in met. lra. }
    intros r0 [kept|combined]%in_app_or.
    { apply filter_In in kept as [?%split_off ?%Qeq_bool_eq]. nra. }
    apply in_flat_map in combined as (r & lower & (r' & <- & upper)%in_map_iff).
    apply filter_In in lower as [?%split_off ?%less_iff], upper as [?%split_off ?%less_iff].
    rewrite margin_cancelled. nra.
  Qed.

  (* and a solution of that system extends to x, with the same goal. *)
  Lemma eliminated_complete x xs rows p t : ~ In x xs -> solves xs (eliminated x rows) p t ->
    exists p', solves (x :: xs) rows p' t.
  Proof.
    intros new solved. destruct (one_unknown rows (fun r => on r x) (margin xs p t)) as [q met].
    - intros r i zero%Qeq_eq_bool. apply solved, in_or_app. left. now apply filter_In.
    - intros r r' i j lower%less_iff upper%less_iff. rewrite <- margin_cancelled. apply solved, in_or_app. right.
      apply in_flat_map. exists r. split; [|apply in_map]; now apply filter_In.
    - exists (fun x' => if same x' x then q else p x'). intros r holds%met. unfold margin in *. cbn.
      destruct (same x x); [|easy]. rewrite (sum_eq _ _ (fun x => on r x * p x)); [lra|].
      intros x' i. destruct (same x' x); [congruence|easy].
  Qed.

  (* So if the goal can be met and is bounded, it has a greatest value. *)
  Lemma greatest_goal xs bound : NoDup xs -> forall rows p t, solves xs rows p t ->
    (forall p t, solves xs rows p t -> t <= bound) ->
    exists p t, solves xs rows p t /\ forall p' t', solves xs rows p' t' -> t' <= t.
  Proof.
    induction 1 as [|x xs new _ IH]; intros rows p t solved bounded.
    - unfold solves, margin in *. cbn [sum] in *.
      destruct (tightest_bound rows on_goal offset) as [no_upper|(tight & q & i & negative & root & upper)].
      + pose proof (bounded p t solved). enough (bound + 1 <= bound) by lra.
        apply (bounded p). intros r i. specialize (solved r i). specialize (no_upper r i). nra.
      + exists p, q. split; [|intros _ t' met; specialize (met tight i); nra].
        assert (t <= q) by (specialize (solved tight i); nra).
        intros r j. specialize (solved r j). destruct (Qlt_le_dec (on_goal r) 0) as [?%(upper r j)|]; nra.
    - destruct (IH _ p t (eliminated_sound _ _ _ _ _ solved)) as (p1 & best & solved1 & greatest).
      + intros p' t' [? ?]%(eliminated_complete _ _ _ _ _ new). eauto.
      + destruct (eliminated_complete _ _ _ _ _ new solved1) as [p2 ?].
        exists p2, best. eauto using eliminated_sound.
  Qed.

  (** * The same for functions and conditions, so that no one has to write down inequalities *)

  Variable xs : list X.
  Hypothesis once : NoDup xs.

  Definition affine (f : (X -> Q) -> Q) : Prop := exists a b, forall p, f p == sum xs (fun x => a x * p x) + b.
  Definition polyhedron (C : (X -> Q) -> Prop) : Prop := exists rows, forall p t, C p <-> solves xs rows p t.

  (* Constants are affine, *)
  Lemma affine_constant q : affine (fun _ => q).
  Proof. exists (fun _ => 0), q. intro. rewrite sum_null by (intros; lra). lra. Qed.

  (* and so are the unknowns, *)
  Lemma affine_unknown x : In x xs -> affine (fun p => p x).
  Proof.
    intro i. exists (fun x' => if same x' x then 1 else 0), 0. intro p.
    destruct (in_split _ _ i) as (before & behind & parts). rewrite parts in *. apply NoDup_remove_2 in once.
    rewrite in_app_iff in once. rewrite sum_app. cbn. destruct (same x x); [|easy].
    rewrite !sum_null; [lra|..]; intros x' ?; destruct (same x' x); subst; tauto || lra.
  Qed.

  (* the sum of two affine functions, *)
  Lemma affine_plus f f' : affine f -> affine f' -> affine (fun p => f p + f' p).
  Proof.
    intros (a & b & is_f) (a' & b' & is_f'). exists (fun x => a x + a' x), (b + b'). intro p.
    rewrite is_f, is_f'. clear. induction xs; cbn; lra.
  Qed.

  (* the opposite of one, *)
  Lemma affine_opposite f : affine f -> affine (fun p => - f p).
  Proof.
    intros (a & b & is_f). exists (fun x => - a x), (- b). intro p. rewrite is_f. clear. induction xs; cbn; lra.
  Qed.

  (* and a sum of many. *)
  Lemma affine_sum {A} (l : list A) (f : (X -> Q) -> A -> Q) :
    (forall a, affine (fun p => f p a)) -> affine (fun p => sum l (f p)).
  Proof. intro all. induction l; cbn; [apply affine_constant|now apply affine_plus]. Qed.

  (* An inequality between affine functions is a polyhedron, *)
  Lemma polyhedron_le f f' : affine f -> affine f' -> polyhedron (fun p => f p <= f' p).
  Proof.
    intros left%affine_opposite right. destruct (affine_plus _ _ right left) as (a & b & gap).
    exists [{| on := a; on_goal := 0; offset := b |}]. intros p t. specialize (gap p). unfold solves, margin. split.
    - intros ? r [<-|[]]. cbn. lra.
    - intro met. specialize (met _ (or_introl eq_refl)). cbn in met. lra.
  Qed.

  (* and so is any condition that says the same as one, *)
  Lemma polyhedron_iff C C' : (forall p, C p <-> C' p) -> polyhedron C' -> polyhedron C.
  Proof. intros equal [rows is_C']. exists rows. intros. now rewrite equal. Qed.

  (* the intersection of two, *)
  Lemma polyhedron_and C C' : polyhedron C -> polyhedron C' -> polyhedron (fun p => C p /\ C' p).
  Proof.
    intros [rows is_C] [rows' is_C']. exists (rows ++ rows'). intros p t. rewrite (is_C p t), (is_C' p t).
    unfold solves. setoid_rewrite in_app_iff. split; [intros [? ?] r [|]|split]; auto.
  Qed.

  (* and that of many. *)
  Lemma polyhedron_all {A} (l : list A) (C : (X -> Q) -> A -> Prop) :
    (forall a, polyhedron (fun p => C p a)) -> polyhedron (fun p => forall a, In a l -> C p a).
  Proof.
    intro all. induction l as [|a l IH]; [now exists []|].
    refine (polyhedron_iff _ _ _ (polyhedron_and _ _ (all a) IH)). cbn. intuition (subst; auto).
  Qed.

  (* An affine function that is bounded on a polyhedron with a point has a maximum there. *)
  Lemma maximum_exists C f p bound : polyhedron C -> affine f -> C p -> (forall p, C p -> f p <= bound) ->
    exists best, C best /\ forall p, C p -> f p <= f best.
  Proof.
    intros [rows is_C] (a & b & is_f) inside bounded. set (goal := {| on := a; on_goal := -1 # 1; offset := b |}).
    assert (meaning : forall p t, solves xs (goal :: rows) p t <-> C p /\ t <= f p).
    { intros p' t. rewrite (is_C p' t).
      assert (margin xs p' t goal == f p' - t) by (rewrite is_f; unfold margin; cbn; lra).
      split; [|intros [? ?] r [<-|?]; [lra|auto]]. intro met. split; [intros r i; apply met; now right|].
      specialize (met goal (or_introl eq_refl)). lra. }
    destruct (greatest_goal xs bound once (goal :: rows) p (f p)) as (best & t & [? below]%meaning & greatest).
    - now apply meaning; split; [|lra].
    - intros p' t [?%bounded ?]%meaning. lra.
    - exists best. split; [easy|]. intros p' ?. rewrite <- below. apply (greatest p'), meaning. now split; [|lra].
  Qed.
End LinearPrograms.
