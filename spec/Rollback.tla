------------------------------ MODULE Rollback ------------------------------
(***************************************************************************)
(* How a replica finds out that its disk has gone back in time, as when a  *)
(* backup is restored. On starting it asks its peers for the latest thing  *)
(* that it signed. If one shows it a signature that its disk knows nothing *)
(* of, it abstains, and is then a wiped replica of module Rejoin. If not,  *)
(* it takes part once a quorum, itself included, have answered.            *)
(*                                                                         *)
(* Here a replica's signatures are numbered in the order that it made      *)
(* them, and a disk is the number of the last one that it knows of. Module *)
(* Durability shows that no signature leaves before its facts are on disk. *)
(***************************************************************************)
EXTENDS Blocks

CONSTANT
    \* The replica that is followed. The others only hear and answer.
    \* @type: Int;
    Self

VARIABLES
    \* How many things it has signed, and how many of them its disk knows.
    \* @type: Int;
    signedCount,
    \* @type: Int;
    onDisk,
    \* "voting", "asking" or "abstaining".
    \* @type: Str;
    mode,
    \* The latest of its signatures that each honest peer holds.
    \* @type: Int -> Int;
    held,
    \* The replicas that have answered since its start, itself among them.
    \* @type: Set(Int);
    answered

rollbackVars == <<signedCount, onDisk, mode, held, answered>>

Peers == Honest \ {Self}

RollbackInit == /\ signedCount = 0 /\ onDisk = 0 /\ mode = "voting"
                /\ held = [q \in Peers |-> 0] /\ answered = {}

\* One that signs on from a disk that is behind is faulty, and is followed no further.
Sign ==
    /\ mode = "voting" /\ onDisk = signedCount
    /\ signedCount' = signedCount + 1 /\ onDisk' = onDisk + 1
    /\ UNCHANGED <<mode, held, answered>>

\* A message that is still on its way at a start is lost with the connection.
Keep(q, k) ==
    /\ mode = "voting" /\ k \in held[q] + 1 .. onDisk
    /\ held' = [held EXCEPT ![q] = k]
    /\ UNCHANGED <<signedCount, onDisk, mode, answered>>

\* It starts again from a disk that knows k of its signatures: all that it knew, or fewer.
StartFrom(k) ==
    /\ mode # "abstaining" /\ k \in 0 .. onDisk
    /\ onDisk' = k /\ mode' = "asking" /\ answered' = {Self}
    /\ UNCHANGED <<signedCount, held>>

\* A faulty peer can show any signature that exists, and none that does not.
Shows(q) == IF q \in Faulty THEN 0 .. signedCount ELSE {held[q]}

OnAnswer(q, k) ==
    /\ mode # "abstaining" /\ Self \in answered /\ q \notin answered /\ k \in Shows(q)
    /\ answered' = answered \cup {q}
    /\ mode' = IF k > onDisk THEN "abstaining" ELSE mode
    /\ UNCHANGED <<signedCount, onDisk, held>>

EnoughAnswers == IsQuorum(answered)

Join ==
    /\ mode = "asking" /\ EnoughAnswers
    /\ mode' = "voting"
    /\ UNCHANGED <<signedCount, onDisk, held, answered>>

RollbackNext ==
    \/ Sign \/ Join
    \/ \E k \in 0 .. signedCount : StartFrom(k) \/ \E q \in Peers : Keep(q, k)
    \/ \E q \in Replica \ {Self} : \E k \in Shows(q) : OnAnswer(q, k)

RollbackSpec == RollbackInit /\ [][RollbackNext]_rollbackVars

\* No liar can silence a replica whose disk is sound.
NeverSilenced == mode = "abstaining" => onDisk < signedCount

(***************************************************************************)
(* It never takes part having forgotten something that a quorum knows it   *)
(* signed. Two quorums share F + 1 replicas, so one honest peer at least,  *)
(* if the replica with the bad disk is counted as one of the F faults.     *)
(***************************************************************************)
RollbackNoticed ==
    mode = "voting" => ~ IsQuorumWithFaulty({Self} \cup {q \in Peers : held[q] > onDisk})

THEOREM Self \in Honest => (RollbackSpec => []NeverSilenced)
THEOREM Self \in Honest /\ Cardinality(Faulty) < F => (RollbackSpec => []RollbackNoticed)
=============================================================================
