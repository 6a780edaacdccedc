package dev.tailbound.client;

/**
 * The counts run from the start of the client.
 *
 * @param reachable whether the service answered the latest request, and decisions are being asked for; false before any
 * @param localChoices the attempts whose arm was chosen without the service
 * @param waiting the reports and cancellations that have not been acknowledged yet
 * @param dropped those that were given up because the queue was full or closed
 * @param refused those that the service or a gateway would not take
 */
public record Stats(boolean reachable, long localChoices, long waiting, long dropped, long refused) {
    Stats plus(Stats other) {
        return new Stats(
                reachable && other.reachable,
                localChoices + other.localChoices,
                waiting + other.waiting,
                dropped + other.dropped,
                refused + other.refused);
    }
}
