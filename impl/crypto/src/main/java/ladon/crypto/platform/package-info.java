/**
 * Loads native libraries, and keeps the temporary directory clean of them through kills. It is in
 * this module as the lowest that has such libraries.
 */
@NullMarked
package ladon.crypto.platform;

import org.jspecify.annotations.NullMarked;
