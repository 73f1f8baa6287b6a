/**
 * An adversary with no list of attacks. It draws a schedule of tactics over the real messages of
 * every type and their fields, keeps at it on a stable network, and shrinks a schedule that fails.
 */
@NullMarked
package ladon.sim.fuzz;

import org.jspecify.annotations.NullMarked;
