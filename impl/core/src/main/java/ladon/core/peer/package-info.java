/**
 * What a replica keeps about each peer outside any epoch: how much work that peer may cause, and
 * the latest things that it has signed. A liar's entries fill only its own place.
 */
@NullMarked
package ladon.core.peer;

import org.jspecify.annotations.NullMarked;
