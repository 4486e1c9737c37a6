package dev.jmmcheck.internal.litmus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LitmusParserTest {
  private static final String SPACED =
      "Java MP { int x = -1 ; 0 : X = x ; } Thread0 { int r = X . getAndSet ( 2 ) ; if ( r < 0 ) {"
          + " fullFence ( ) ; } else X . set ( r / 2 ) ; } locations [ x ; ] filter ~ false"
          + " ~ exists ( 0 : r = -1 /\\ [ x ] != 2 )";

  private static String fault(String text) {
    LitmusException fault =
        catchThrowableOfType(LitmusException.class, () -> LitmusParser.parse(text));
    assertThat(fault).as("a fault").isNotNull();
    return fault.position() + ": " + fault.getMessage();
  }

  private static String withThread(String body) {
    return "Java T\n{ 0:X=x; }\nThread0 {\n" + body + "\n}\n";
  }

  private static String withoutPositions(String text) {
    return LitmusParser.parse(text).toString().replaceAll("position=\\d+:\\d+", "");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        " // { } \" (* /* exists\n",
        " /* { } \" (* // \n exists */ ",
        " (* { (* } *) \" /* // \n exists *) ",
        "\u00a0\t\r\n"
      })
  void takesACommentBetweenAnyTwoTokens(String comment) {
    assertThat(withoutPositions(comment + SPACED.replace(" ", comment) + comment))
        .isEqualTo(withoutPositions(SPACED));
  }

  @Test
  void ignoresTheRestOfTheHeader() {
    Litmus litmus =
        LitmusParser.parse(
            """
            JAVA a/b.c-2+2W[x] "a { in a
            description"
            Cycle=Rfe {x} Fre
            (* { *) it's free text, see tests/*.litmus and http://example.org { x=3 }
            """);

    assertThat(litmus.name()).isEqualTo("a/b.c-2+2W[x]");
    assertThat(litmus.locations()).isEqualTo(Map.of("x", 3));
  }

  @Test
  void readsEveryFormOfInitialItem() {
    Litmus litmus =
        LitmusParser.parse(
            "Java T { a=1; [b]=-2; int c=0x1F; d; int e; f=0xFFFFFFFF; P0:H=g; 0:k=-2147483648 }"
                + " Thread0 { int r; } exists h=0");

    assertThat(litmus.locations())
        .isEqualTo(Map.of("a", 1, "b", -2, "c", 31, "d", 0, "e", 0, "f", -1, "g", 0, "h", 0));
    assertThat(litmus.threads().get(0).registers())
        .isEqualTo(Map.of("k", Integer.MIN_VALUE, "r", 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          X.set(1) X.set(2);              # 4:10: expected ';' but found 'X'
          Y.set(1);                       # 4:1: handle Y is not bound in Thread0
          r = X.weakCompareAndSet(0, 1);  # 4:7: the litmus format has no method 'weakCompareAndSet'
          r = X.getRelease();             # 4:7: the litmus format has no method 'getRelease'
          r = X.set(1);                   # 4:7: set gives no value
          r = X.compareAndSet(1);         # 4:22: expected ',' but found ')'
          while (r) r = 1;                # 4:1: the litmus format has no 'while'
          long r = 1;                     # 4:1: the only type is int, not 'long'
          r = 5 % 2;                      # 4:7: the litmus format has no operator '%'
          r = 1 < 2 < 3;                  # 4:11: comparisons cannot be chained
          r = 2147483648;                 # 4:5: 2147483648 does not fit in an int
          r = 12ab;                       # 4:5: expected a number but found '12ab'
          r = -r;                         # 4:6: expected a number but found 'r'
          VarHandle.fullFence();          # 4:1: write a fence without 'VarHandle.'
          fulFence();                     # 4:1: there is no fence 'fulFence'
          r = \u201c1;                    # 4:5: unexpected character U+201C
          r = 1; /* open                  # 4:8: this comment is never closed
          (* (* *)                        # 4:1: this comment is never closed
          {                               # 6:1: expected a statement or '}' but found the end
          } Thread2 {                     # 4:3: expected 'Thread1' but found 'Thread2'
          } exists (1:r=0)                # 4:11: there is no Thread1
          } exists (0:X=0)                # 4:11: 0:X is a handle
          } exists (x=0) filter (x=0)     # 4:16: expected the end of the test but found 'filter'
          } exist (x=0)                   # 4:3: expected Thread1, locations, filter, exists
          """)
  void namesTheFaultAndItsPlace(String body, String message) {
    assertThat(fault(withThread(body))).startsWith(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          ""                    # 1:1: expected the header 'Java NAME' but found the end of the file
          X86 SB { }            # 1:1: expected the header 'Java NAME' but found 'X86'
          Java { }              # 1:6: expected the test's name
          Java T                # 1:7: expected '{' but found the end of the file
          Java T { x=1; x=2 }   # 1:15: [x] is initialised twice
          Java T { x=y }        # 1:12: [x] must start as a number
          Java T { long x }     # 1:10: the only type is int
          Java T { 0:X=1 }      # 1:14: expected the location that 0:X stands for
          """)
  void namesAFaultBeforeTheThreads(String text, String message) {
    assertThat(fault(text)).startsWith(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          Thread0 { r =  # (             # 1     # )  # ; }
          Thread0 { r =  # X.getAndAdd(  # 1     # )  # ; }
          Thread0 { r =  # 1||1^1&&1<1+1*( # 1   # )  # ; }
          Thread0 {      # {             # r=1;  # }  # }
          Thread0 {      # if (r) {      # r=1;  # }  # }
          Thread0 {      # if (r)        # r=1;  # '' # }
          exists         # (             # x=1   # )  # ''
          exists         # ~             # x=1   # '' # ''
          """)
  void allowsNestingOf200(String before, String open, String inner, String close, String after) {
    String start = "Java T { 0:X=x } " + before + " ";

    ScenarioCompiler.compile(
        LitmusParser.parse(start + open.repeat(200) + inner + close.repeat(200) + after));
    for (int depth : new int[] {201, 50_000}) {
      assertThat(fault(start + open.repeat(depth) + inner + close.repeat(depth) + after))
          .endsWith("nesting is deeper than the limit of 200");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          false /\\ false \\/ true    # true  # false /\\ false \\/ true
          false /\\ (false \\/ true)  # false # false /\\ (false \\/ true)
          false /\\ true => true      # false # false /\\ (true => true)
          false => true => false      # true  # false => true => false
          (false => true) => false    # false # (false => true) => false
          true => true => false       # false # true => true => false
          not true \\/ true           # true  # not (true) \\/ true
          x<>1 \\/ [x]==0:r           # true  # not ([x]=1) \\/ [x]=0:r
          ((0:r=y /\\ x=-1))          # false # 0:r=[y] /\\ [x]=-1
          """)
  void groupsPropositionsAsHerdDoes(String text, boolean holdsForOnes, String printed) {
    Proposition condition = LitmusParser.parse(withThread("") + "forall " + text).condition();

    assertThat(condition.holds(place -> 1)).isEqualTo(holdsForOnes);
    assertThat(condition).hasToString(printed);
  }

  @Property(seed = "1", tries = 500)
  void aDamagedFileCompilesOrIsBlamedWithinItself(
      @ForAll @IntRange(max = 190) int start, @ForAll @IntRange(max = 12) int length) {
    int from = Math.min(start, SPACED.length());
    String text =
        SPACED.substring(0, from) + SPACED.substring(Math.min(from + length, SPACED.length()));
    try {
      assertThat(ScenarioCompiler.compile(LitmusParser.parse(text))).isNotNull();
    } catch (LitmusException fault) {
      assertThat(fault.position().column()).isBetween(1, text.length() + 1);
    }
  }
}
