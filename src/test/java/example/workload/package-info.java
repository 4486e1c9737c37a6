/** Programs with known execution counts, which the tests check and the benchmark times. */
@NullMarked
package example.workload;

import org.jspecify.annotations.NullMarked;
