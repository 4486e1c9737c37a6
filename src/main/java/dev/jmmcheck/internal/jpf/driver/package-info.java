/** What runs inside JPF's virtual machine, beside the scenario. */
@NullMarked
package dev.jmmcheck.internal.jpf.driver;

import org.jspecify.annotations.NullMarked;
