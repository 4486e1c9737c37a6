/** Runs a search on Apache Spark, which is reached by reflection and so is no dependency. */
@NullMarked
package dev.jmmcheck.internal.spark;

import org.jspecify.annotations.NullMarked;
