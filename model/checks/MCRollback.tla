----------------------------- MODULE MCRollback -----------------------------
(***************************************************************************)
(* Module Rollback with a bound on how many things the replica signs.      *)
(***************************************************************************)
EXTENDS Rollback

CONSTANT MostSigned

NoInstances(e) == {}

ModelSpec == RollbackInit /\ [][RollbackNext /\ signedCount' <= MostSigned]_rollbackVars

\* A witness: TLC must find a replica that abstains on the word of an honest peer.
NeverCaught == ~ (mode = "abstaining" /\ answered \cap Faulty = {})

\* Seeded faults, in place of Shows and EnoughAnswers.
Unchecked(q) == IF q \in Faulty THEN 0 .. MostSigned ELSE {held[q]}
OneShort == Cardinality(answered) >= QuorumSize - 1
=============================================================================
