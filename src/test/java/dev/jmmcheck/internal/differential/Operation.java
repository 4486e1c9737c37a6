package dev.jmmcheck.internal.differential;

import java.util.List;
import java.util.stream.Stream;

/** A use of a template, with the operations inside it. */
record Operation(Template template, List<Operation> body) {
  Stream<Template> templates() {
    return Stream.concat(Stream.of(template), body.stream().flatMap(Operation::templates));
  }
}
