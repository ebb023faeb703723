(* Erratum 1: on a path of three vertices, every run pays at least 8 where the paper promises 7.5. *)

From VCHC Require Export Termination.

(* The path is an instance. *)
#[local] Instance path_valid : valid path.
Proof. now apply well_formed_valid. Qed.

(* b alone is a cover of cost 5, within m and so within 3 m. *)
Lemma b_alone_covers k : (k = 1 \/ k = 3)%N -> cover path k b_alone /\ cost path b_alone == 5.
Proof.
  intros allowed. split; [split|easy].
  - intros e [<-|[<-|[]]]; (split; [now intros v [<-|[<-|[]]]|easy]).
  - destruct allowed as [->| ->]; now intros v [<-|[<-|[<-|[]]]].
Qed.

(* Vertex a is the first to saturate: its time left is 1, that of b is 5/4 and that of c is 5. *)
Lemma a_saturates {s} : reachable path 3 s -> s = start path 3 \/ In 0%N (saturated s).
Proof.
  induction 1 as [|s u r S' h' _ [->|earlier] iteration]; [now left|right; left|right; now right].
  pose proof (rise_is_least iteration 0%N (or_introl eq_refl)) as least.
  rewrite (rise_is_time_left iteration) in least.
  destruct (u_waiting iteration) as [<-|[<-|[<-|[]]]]; [easy|now destruct least..].
Qed.

(* So a gets a load, which fits into one copy and therefore stays. The edge b - c needs a second vertex. *)
Lemma path_costs_8 h : returns path 3 h -> 8 <= cost path h.
Proof.
  intros (n & s & l & so_far%run_invariant & _).
  pose proof (ascent_reached so_far) as reached. pose proof (ascent_ended so_far) as closed.
  pose proof (reassigned_cover so_far) as covers.
  destruct (a_saturates reached) as [->|a_did]; [discriminate closed|].
  destruct (released_load 0%N reached (all_released reached closed a_did)) as [[loaded _] _].
  assert (at_a : In 0%N (edges_at path 0)) by now left.
  pose proof (assigned_share reached at_a) as small. rewrite closed in small.
  pose proof (others_give_nothing so_far _ _ at_a) as stays.
  change (load path (assigned s) 0) with (assigned s 0%N 0%N + 0) in *.
  change (assigned s 0%N 0%N <= 3) in small. change (capacity path 0) with 4 in stays.
  pose proof (idle_or_bought path valid_well_formed 3 h covers) as bought.
  pose proof (bought 0%N 0%N ltac:(cbn; auto) ltac:(cbn; auto)) as a.
  pose proof (bought 1%N 1%N ltac:(cbn; auto) ltac:(cbn; auto)) as b.
  pose proof (bought 1%N 2%N ltac:(cbn; auto) ltac:(cbn; auto)) as c.
  pose proof (still_served so_far 1%N ltac:(cbn; auto) : h 1%N 1%N + (h 1%N 2%N + 0) == 1).
  pose proof (x_nonneg path valid_well_formed 3 h covers 1).
  pose proof (x_nonneg path valid_well_formed 3 h covers 2).
  change (cost path h) with
    (3 * inject_Z (copies path h 0) + (5 * inject_Z (copies path h 1) + (5 * inject_Z (copies path h 2) + 0))).
  specialize (stays ltac:(right; lra)). cbv beta in *. lra.
Qed.

(* With k = 3 some run finishes, and each that does costs more than the published ratio allows. *)
Lemma path_refutes : valid path /\ cover path 1 b_alone /\ (exists h, returns path 3 h) /\
  forall h, returns path 3 h -> published_ratio path 3 * cost path b_alone < cost path h.
Proof.
  destruct (b_alone_covers 1 (or_introl eq_refl)) as [covers price].
  split; [apply path_valid|]. split; [easy|]. split; [apply (some_run_finishes b_alone), b_alone_covers; now right|].
  intros h ?%path_costs_8. rewrite price. now apply (Qlt_le_trans _ 8).
Qed.
