package dev.jmmcheck.internal.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;

/** Names a check's trace file, so that it stays in its folder and replaces no other check's. */
final class TraceNames {
  private static final int LONGEST_STEM = 150;

  private TraceNames() {}

  static String of(String target, List<String> arguments, MemoryModel model) {
    var stem = new StringBuilder(target.replace('#', '.').replace('$', '.'));
    boolean lossless = target.matches("\\w[\\w.#$-]*");
    for (String argument : arguments) {
      stem.append('-').append(argument);
      lossless &= argument.matches("\\w+");
    }
    String name = stem.toString();
    if (!lossless || name.length() > LONGEST_STEM) {
      String safe = name.replaceAll("^\\W|[^\\w.-]|\\.{2,}", "_");
      name =
          safe.substring(0, Math.min(safe.length(), LONGEST_STEM)) + "-" + hash(target, arguments);
    }
    return name + (model == MemoryModel.JMM ? "" : "." + Spelling.of(model)) + ".json";
  }

  private static String hash(String target, List<String> arguments) {
    var checksum = new CRC32();
    checksum.update(target.getBytes(UTF_8));
    for (String argument : arguments) {
      checksum.update(0);
      checksum.update(argument.getBytes(UTF_8));
    }
    return HexFormat.of().toHexDigits((int) checksum.getValue());
  }
}
