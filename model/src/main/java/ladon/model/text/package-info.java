/**
 * Handles text that comes from outside: files, arguments and other programs. It is read in lines of
 * bounded length, and shown short and escaped.
 */
@NullMarked
package ladon.model.text;

import org.jspecify.annotations.NullMarked;
