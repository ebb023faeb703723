(* What the theorems need of the problem beyond section 1 of soundness.v, which defines an instance, a cover
   and its cost. *)

From Coq Require Export List QArith Qminmax.
From VCHC Require Export Soundness.
Export ListNotations.

(* An instance in the sense of Section 2.1, but with rational data. Zeros, empty edges and parallel edges are all
   allowed, and it need not have a cover. *)
Record valid (P : instance) : Prop := {
  vertices_distinct : NoDup (V P);
  edges_distinct : NoDup (E P);
  members_distinct : forall e, In e (E P) -> NoDup (members P e);
  members_are_vertices : forall e, In e (E P) -> incl (members P e) (V P);
  demand_nonneg : forall e, In e (E P) -> 0 <= demand P e;
  weight_nonneg : forall v, In v (V P) -> 0 <= weight P v;
  capacity_nonneg : forall v, In v (V P) -> 0 <= capacity P v
}.

(* The paper's edges form a set of sets, so no two of them have the same vertices. *)
Definition no_parallel_edges (P : instance) : Prop := forall e e', In e (E P) -> In e' (E P) ->
  (forall v, In v (members P e) <-> In v (members P e')) -> e = e'.

Definition edge_sizes (P : instance) : list nat := map (fun e => length (members P e)) (E P).

(* f: the size of the largest edge, or 2 if that is more (erratum 2). *)
Definition rank (P : instance) : Q := inject_Z (Z.of_nat (Nat.max 2 (list_max (edge_sizes P)))).

Definition as_Q (n : N) : Q := inject_Z (Z.of_N n).

(* k (f - 1) / (k - 1), the ratio of the paper's Theorem 1. *)
Definition published_ratio (P : instance) (k : N) : Q := as_Q k * (rank P - 1) / (as_Q k - 1).

(* The ratio of erratum 1. *)
Definition corrected_ratio (P : instance) (k : N) : Q := Qmax (rank P) (published_ratio P k).

(* Whole numbers. The assignments of Section 2.1 are whole, which fits data with whole d and c (erratum 7). *)
Definition whole (q : Q) : Prop := exists n : Z, q == inject_Z n.
Definition whole_assignment (h : assignment) : Prop := forall e v, whole (h e v).
Definition whole_data (P : instance) : Prop :=
  (forall e, In e (E P) -> whole (demand P e)) /\ (forall v, In v (V P) -> whole (capacity P v)).

(* The instance of erratum 1: the path a - b - c, whose vertices are 0, 1 and 2. Edge e joins e and e + 1. *)
Definition path : instance :=
  {| V := [0; 1; 2]%N;
     E := [0; 1]%N;
     members e := [e; e + 1]%N;
     demand e := if (e =? 0)%N then 3 else 1;
     weight v := if (v =? 0)%N then 3 else 5;
     capacity _ := 4;
     multiplicity _ := 1%N |}.

(* On the path, b serves both edges. *)
Definition b_alone : assignment := fun e v => if (v =? 1)%N then demand path e else 0.
