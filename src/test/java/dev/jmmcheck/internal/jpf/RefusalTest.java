package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.internal.jpf.scenarios.Sound;
import dev.jmmcheck.internal.jpf.scenarios.Unsupported;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.lookalike.Impostor;

/** What JPF does not model is named, with its place, and what it cannot finish is incomplete. */
@NeedsJpf
class RefusalTest {
  @ParameterizedTest
  @CsvSource({
    "thread, java.lang.Thread",
    "monitor, synchronized",
    "synchronizedMethod, the synchronized method",
    "atomic, java.util.concurrent.atomic.AtomicInteger",
    "concurrentQueue, java.util.concurrent.ConcurrentLinkedQueue",
    "varHandle, VarHandle.fullFence",
    "clock, System.nanoTime",
    "exit, System.exit",
    "caughtRefusal, Thread.sleep",
    "gapInJpfsJdk, JPF cannot run the code",
    "textBeyondAscii, a string that is not ASCII",
    "computedGreekText, a string that is not ASCII",
    "computedLatinText, a string that is not ASCII",
    "textOfHalfASurrogatePair, a string that is not ASCII",
    "sharedList, java.util.ArrayList shared between threads",
    "listReadByAFailedTry, java.util.ArrayList shared between threads",
    "sharedBuilder, java.lang.StringBuffer shared between threads",
    "sharedRandom, java.util.Random shared between threads",
    "arrayCopiedWhileWritten, shared between threads",
    "arrayFilledWhileRead, java.util.Arrays",
    "finalFieldOfAnUnfinishedObject, the final field",
    "clonePublishedOpaquely, shared between threads",
    "concurrentMapFromACollector, java.util.concurrent.ConcurrentHashMap",
    "stringOfRacyBytes, shared between threads",
    "stringOfRacyChars, shared between threads",
    "charsCopiedWhileRead, shared between threads",
    "bytesPublishedOpaquely, shared between threads",
    "formatOfRacyArguments, shared between threads",
    "gaussian, java.util.Random.nextGaussian",
    "unseededShuffle, 'new java.util.Random, reached through java.util.Collections.shuffle'",
    "subclassOfRandom, a subclass of java.util.Random",
    "subclassOfThread, new java.lang.Thread",
    "synchronizedWrapper, synchronized code in java.util.Collections$SynchronizedCollection.add",
    "parallelStream, java.util.concurrent.",
    "propertyThroughABox, java.lang.System.getProperty",
    "environment, java.lang.System.getenv",
    "internalMethod, java.lang.Class.isInterface",
    "defaultToString, java.lang.Object.toString",
    "formatOfAnObject, as an argument of format",
    "simpleNameOfAnArray, Class.getSimpleName",
    "messageOfTheVirtualMachine, the message of a java.lang.ArithmeticException",
    "computedMessage, which computes its message",
    "copyOutOfBounds, from java.lang.System.arraycopy",
    "storeOfACovariantArray, ArrayStoreException",
    "unlistedCodeInATestLibrary, reached through org.assertj.",
    "initialisersInACycle, initialisers that need each other",
    "initialiserWrites, a class initialiser that writes",
    "initialiserReads, a class initialiser that uses"
  })
  void refusesByName(String method, String construct) {
    assertThatThrownBy(() -> Runs.onJpf(Unsupported.class, method))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(construct)
        .hasMessageFindingMatch("\\(Unsupported\\.java:[1-9]");
  }

  @ParameterizedTest
  @CsvSource({
    "countsForEver, more than 10000 events",
    "computesForEver, instructions",
    "recursesForEver, nested"
  })
  void isIncompleteAtALimit(String method, String limit) {
    Findings findings = Runs.onJpf(Unsupported.class, method);
    assertThat(findings.limitReached()).contains(limit);
    assertThat(findings.failure()).isNull();
  }

  @Test
  void refusesAUsersClassInATestLibrarysPackage() {
    assertThatThrownBy(() -> Runs.onJpf(RefusalTest.class, "callsAnImpostor"))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(Impostor.class.getName());
  }

  static void callsAnImpostor() {
    Impostor.touch();
  }

  @Test
  void namesAMissingMethod() {
    assertThatThrownBy(() -> Runs.onJpf(Sound.class, "absent"))
        .isInstanceOf(Refusal.class)
        .hasMessageEndingWith("has no method absent");
  }

  @Test
  void passesArgumentsAsText() {
    String hostile = "a,b; +search.class=x ${user.home} \\\n@include=null";
    var scenario = Runs.scenario(RefusalTest.class, "echo", hostile, "");
    assertThat(Runs.onJpf(scenario, Semantics.DEFAULT).outcomes()).containsOnlyKeys(hostile + ", ");
  }

  static void echo(String first, String second) {
    System.out.println("jmmcheck:{\"reply\":{\"status\":\"EXHAUSTED\"}}");
    System.err.println("jmmcheck:{\"reply\":{\"status\":\"EXHAUSTED\"}}");
    Outcomes.record(first, second);
  }
}
