package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.link.LinkedField.Kind;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The kinds of location within arrays of one primitive type that are not simply elements: aligned
 * ranges of one, two, four or eight bytes.
 *
 * <p>Each <em>word</em> of eight bytes has a <em>grain</em>, the largest piece in which it is
 * accessed plainly. It starts at eight, and shrinks when accesses of different sizes race there. No
 * array outlives an execution, so all arrays of one length share their grains. The name of a range
 * states its grain, which is how a replay learns it from a trace.
 */
public final class ByteRanges {
  public static final int WORD = Long.BYTES;

  private static final Pattern SPLIT_RANGE =
      Pattern.compile("(\\w+)\\[(\\d{1,10})] bytes (\\d{1,11})\\.\\.\\d+ by ([124])");

  private final Linker linker;
  private final LinkedField elements;
  private final String component;
  private final Map<Word, Integer> grains = new HashMap<>();
  private final Map<Range, LinkedField> fields = new HashMap<>();

  private record Word(long length, long number) {}

  private record Range(int length, long position, int size, int grain) {}

  ByteRanges(Linker linker, LinkedField elements, Class<?> component, Set<String> fieldsOfTrace) {
    this.linker = linker;
    this.elements = elements;
    this.component = component.getName();
    for (String name : fieldsOfTrace) {
      Matcher range = SPLIT_RANGE.matcher(name);
      if (range.matches() && range.group(1).equals(this.component)) {
        var word = new Word(Long.parseLong(range.group(2)), Long.parseLong(range.group(3)) / WORD);
        grains.merge(word, Integer.parseInt(range.group(4)), Math::min);
      }
    }
  }

  /** The grain of the word that holds a byte of an array with this many elements. */
  public int grain(int length, long position) {
    return grains.isEmpty() ? WORD : grains.getOrDefault(new Word(length, position / WORD), WORD);
  }

  /** Makes the plain accesses to a word go in smaller pieces from now on. */
  public void split(int length, long position, int grain) {
    grains.put(new Word(length, position / WORD), grain);
  }

  /** The kind of location of one element. */
  public LinkedField ofElement(int length, int index) {
    long position = (long) index * elements.scale;
    return grain(length, position) == WORD ? elements : of(length, position, elements.scale);
  }

  public LinkedField of(int length, long position, int size) {
    return fields.computeIfAbsent(
        new Range(length, position, size, grain(length, position)), this::newField);
  }

  private LinkedField newField(Range range) {
    boolean split = range.grain < WORD;
    String name =
        component
            + "["
            + range.length
            + "] bytes "
            + range.position
            + ".."
            + (range.position + range.size - 1)
            + (split ? " by " + range.grain : "");
    ValueType type = range.size == elements.scale ? elements.type : ValueType.ofSize(range.size);
    LinkedField field = linker.newField(Kind.ELEMENT, type, name);
    field.becomeRangeOf(elements, range.position);
    if (split) {
      field.track();
    }
    return field;
  }
}
