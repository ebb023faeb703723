(* What the two families of docs/errata.md share: how they are written down, the covers that beat the algorithm, and
   what it means that a family approaches a ratio. *)

From VCHC Require Export Unlimited.

(* For each n, some instance of rank f has a cover within m of cost at most slope n + offset, and every finished
   run pays at least ratio slope n. Data and cover are whole and no edges are parallel, so this also holds in
   the paper's terms. *)
Definition approaches (f k : N) (ratio : Q) : Prop :=
  exists slope offset, 1 <= slope /\ 0 <= offset /\ forall n, (1 <= n)%N -> exists P other,
    valid P /\ no_parallel_edges P /\ whole_data P /\ rank P == as_Q f /\ cover P 1 other /\ whole_assignment other /\
    cost P other <= slope * as_Q n + offset /\ forall h, returns P k h -> ratio * slope * as_Q n <= cost P h.

(** * Names in a row *)

(* from, from + 1, ..., up to but without from + count. *)
Definition row (from count : N) : list N := map N.of_nat (seq (N.to_nat from) (N.to_nat count)).

Lemma row_in from count i : In i (row from count) <-> (from <= i < from + count)%N.
Proof.
  unfold row. rewrite in_map_iff. setoid_rewrite in_seq. split; [intros (j & ? & ?)|exists (N.to_nat i)]; lia.
Qed.

Lemma row_distinct from count : NoDup (row from count).
Proof. apply FinFun.Injective_map_NoDup; [exact Nat2N.inj|apply seq_NoDup]. Qed.

Lemma row_length from count : length (row from count) = N.to_nat count.
Proof. unfold row. now rewrite map_length, seq_length. Qed.

(* A sum of equal terms over a row. *)
Lemma sum_row from count f q : (forall i, (from <= i < from + count)%N -> f i == q) ->
  sum (row from count) f == as_Q count * q.
Proof.
  intro same. rewrite (sum_eq _ _ (fun _ => q)) by now intros i ?%row_in%same.
  now rewrite sum_constant, row_length, N_nat_Z.
Qed.

(* The families are defined by cases on names. This takes each case in turn, and drops those that cannot occur. *)
Ltac by_names := repeat match goal with
  | |- context [(?a =? ?b)%N] => destruct (N.eqb_spec a b); try lia
  | |- context [(?a <? ?b)%N] => destruct (N.ltb_spec a b); try lia
  end.

(** * Instances *)

(* The capacity that docs/errata.md calls unlimited, for an instance that is still being defined. *)
Definition all_demand (edges : list N) (members : N -> list N) (demand : N -> Q) (v : N) : Q :=
  sum (filter (fun e => mem v (members e)) edges) demand.

(* f is the size of an edge that no other exceeds. *)
Lemma rank_is P f e : (2 <= f)%N -> In e (E P) -> length (members P e) = N.to_nat f ->
  (forall e, In e (E P) -> (length (members P e) <= N.to_nat f)%nat) -> rank P == as_Q f.
Proof.
  intros two i size sizes. apply inject_Z_injective.
  assert (list_max (edge_sizes P) <= N.to_nat f)%nat by now apply list_max_le, Forall_map, Forall_forall.
  enough (length (members P e) <= list_max (edge_sizes P))%nat by lia.
  clear size. revert e i. now apply Forall_forall, (Forall_map _ (fun size => size <= _)%nat), list_max_le.
Qed.

(* Each edge goes to one vertex. *)
Definition sent_to (P : instance) (server : N -> N) : assignment :=
  fun e v => if (server e =? v)%N then demand P e else 0.

Section Instance.
  Context {P : instance} {ok : valid P}.

  (* A sum over the edges at v may use any list of them. *)
  Lemma sum_at v edges f : NoDup edges -> (forall e, In e (edges_at P v) <-> In e edges) ->
    sum (edges_at P v) f == sum edges f.
  Proof. apply sum_same_items, NoDup_filter, ok. Qed.

  (* An unlimited vertex holds whatever is sent to it. *)
  Lemma unlimited_holds server v : unlimited P v -> load P (sent_to P server) v <= capacity P v.
  Proof.
    intros [_ <-]. apply sum_le. intros e ?%at_demand. unfold sent_to. destruct (server e =? v)%N; lra.
  Qed.

  (* If one copy of each server holds its edges, that is a cover within m, which buys nothing but the servers. *)
  Lemma sent_covers server servers : (forall e, In e (E P) -> In e (edges_at P (server e)) /\ In (server e) servers) ->
    (forall v, In v (V P) -> multiplicity P v = 1%N /\ load P (sent_to P server) v <= capacity P v) ->
    incl servers (V P) -> cover P 1 (sent_to P server) /\ cost P (sent_to P server) <= sum servers (weight P).
  Proof.
    intros sends holds vertices. split; [apply cover_intro|].
    - intros e v ?%at_demand. unfold sent_to. destruct (server e =? v)%N; lra.
    - intros e i. unfold served, sent_to. rewrite (sum_pick _ _ (fun _ => demand P e)) by now apply ok.
      pose proof (at_member (proj1 (sends e i))). now destruct (exists_in (server e) (members P e)).
    - intros v [once ?]%holds. unfold supply. rewrite once. change (as_Q (1 * 1)) with 1. lra.
    - transitivity (sum (filter (fun v => mem v servers) (V P)) (weight P)).
      2: { apply sum_subset; [apply NoDup_filter, ok| |intros v ?%vertices; now apply ok].
           intros v [_ ?]%filter_In. now destruct (mem_spec v servers). }
      rewrite sum_filter. apply sum_le. intros v i. pose proof (weight_nonneg P ok v i).
      destruct (mem_spec v servers) as [|idle].
      + enough (few : (copies P (sent_to P server) v <= 1)%Z)
          by (rewrite Zle_Qle in few; change (inject_Z 1) with 1 in few; nra).
        apply (copies_at_most _ v 1 i). rewrite Qmult_1_l. now apply holds.
      + enough (none : (copies P (sent_to P server) v <= 0)%Z)
          by (rewrite Zle_Qle in none; change (inject_Z 0) with 0 in none; nra).
        apply (copies_at_most _ v 0 i). unfold load. rewrite Qmult_0_l, sum_null; [easy|].
        intros e [_ ?]%at_edge%sends. unfold sent_to. now destruct (N.eqb_spec (server e) v) as [<-|].
  Qed.
End Instance.
