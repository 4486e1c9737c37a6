/**
 * What ties the parts of one search together: checkpoints, the results of shards, and their
 * identity.
 */
@NullMarked
package dev.jmmcheck.internal.division;

import org.jspecify.annotations.NullMarked;
