package example.existing;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Programs with their right verdicts, which are model-labelled. In faults/ are reductions of faults
 * that were reported in public libraries, in verdicts/ programs that lean on the JDK's details, in
 * everyday/ what a new user writes first, and in unbounded/ searches that have no end. Those in
 * libraries/ back docs/libraries.md.
 */
class KnownVerdictsTest {
  @TempDir static Path classes;

  static Stream<KnownVerdict> rows() {
    return Stream.of("faults", "verdicts", "everyday", "unbounded").flatMap(KnownVerdict::in);
  }

  @ParameterizedTest
  @MethodSource("rows")
  void hasItsVerdict(KnownVerdict row) throws Exception {
    row.assertHolds(classes);
  }

  static Stream<KnownVerdict> libraries() {
    return KnownVerdict.in("libraries");
  }

  @Tag("large")
  @ParameterizedTest
  @MethodSource("libraries")
  void aLibraryHasItsVerdict(KnownVerdict row) throws Exception {
    row.assertHolds(classes);
  }
}
