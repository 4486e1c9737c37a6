package dev.jmmcheck.internal.cli;

import dev.jmmcheck.internal.check.Setting;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The commands and their options. Built by hand, since reading annotations slows the start. */
final class Grammar {
  static final String CLASS_PATH = "--class-path";
  static final String JSON = "--json";
  static final String ALL = "--all";
  static final String HTML = "--html";
  static final String STEP = "--step";
  static final String SOURCE_PATH = "--source-path";
  static final String REAL = "--real";
  static final String COPY = "--copy";

  private Grammar() {}

  static CommandLine parser() {
    CommandSpec root = command("A model checker for the Java memory model.").name("jmmcheck");
    root.addOption(flag("Print the version.", "-V", "--version").versionHelp(true).build());
    String version = Grammar.class.getPackage().getImplementationVersion();
    root.version("jmmcheck " + Objects.requireNonNullElse(version, "(not packaged)"));
    root.usageMessage()
        .synopsisSubcommandLabel("COMMAND")
        .footer(
            "",
            "Exit: 0 verified, 1 violation, 2 bad input or code that cannot be modelled,",
            "3 incomplete. For a command's options: jmmcheck COMMAND --help");
    root.addSubcommand("check", check());
    root.addSubcommand("merge", merge());
    root.addSubcommand("replay", replay());
    root.addSubcommand("show", show());
    root.addSubcommand("list", command("List the catalogue's checks.").addOption(json()));
    root.addSubcommand("litmus", litmus());
    root.addSubcommand("demo", demo());
    root.addSubcommand("advise", advise());
    root.addSubcommand("quotient", quotient());
    // A scenario's argument that starts with @ is not a file to read.
    return new CommandLine(root).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
  }

  /** What is wrong with a command line. */
  static String usageError(ParameterException e) {
    CommandSpec command = e.getCommandLine().getCommandSpec();
    if (e instanceof UnmatchedArgumentException unmatched && !unmatched.isUnknownOption()) {
      String word = "'" + unmatched.getUnmatched().get(0) + "'";
      return command.parent() == null
          ? "there is no command "
              + word
              + ": choose from "
              + String.join(", ", command.subcommands().keySet())
          : word + " is one argument too many for " + command.name();
    }
    return String.valueOf(e.getMessage());
  }

  private static CommandSpec check() {
    return withSettings(
        withTarget(command("Explore every execution of a scenario.")), Set.of(Setting.values()));
  }

  private static CommandSpec merge() {
    CommandSpec merge = command("Give the result of a search from those of all its shards.");
    merge.addPositional(
        many("FILE", "The --json output of each shard, or folders of them.")
            .arity("1..*")
            .required(true)
            .build());
    return withSettings(merge.addOption(all()), Set.of(Setting.FAIL_ON_NOTES, Setting.TRACES));
  }

  private static CommandSpec advise() {
    return withSettings(
        withTarget(command("Find the weakest access modes that verify, or those that mend it.")),
        EnumSet.complementOf(
            EnumSet.of(
                Setting.MODEL, Setting.ENGINE, Setting.SITE, Setting.SAMPLES, Setting.SEED)));
  }

  private static CommandSpec quotient() {
    CommandSpec quotient =
        withTarget(command("Show a client's interleavings up to commutativity, in layers."));
    String show =
        "How many representatives to show, or all (default " + QuotientCommand.USUALLY_SHOWN + ").";
    quotient.addOption(repeatable(flag(show, QuotientCommand.SHOW), "N").build());
    quotient.addOption(
        repeatable(flag("Also write the automaton for Graphviz.", QuotientCommand.DOT), "FILE")
            .build());
    quotient.addOption(
        repeatable(flag("Also write it all as one self-contained page.", HTML), "FILE").build());
    return withSettings(
        quotient,
        EnumSet.complementOf(
            EnumSet.of(
                Setting.MODEL,
                Setting.ENGINE,
                Setting.SITE,
                Setting.WORKERS,
                Setting.LOAD_BUFFERING,
                Setting.NO_LOAD_BUFFERING,
                Setting.SAMPLES,
                Setting.SEED)));
  }

  private static CommandSpec withTarget(CommandSpec command) {
    command.addPositional(
        one(
            "TARGET",
            "A catalogue name, Class (its main), Class#method, File.java or File.java#method."));
    command.addPositional(
        many("ARG", "The scenario's arguments. Put -- before any that starts with a dash.")
            .index("1..*")
            .arity("0..*")
            .build());
    return command.addOption(classPath());
  }

  private static CommandSpec replay() {
    CommandSpec replay = command("Run a saved execution again.");
    replay.addPositional(one("TRACE", "A file that check saved.")).addOption(classPath());
    replay.addOption(flag("Then step through it, forwards and backwards.", STEP).build());
    replay.addOption(all()).addOption(sourcePath());
    return withSettings(replay, Set.of(Setting.TIMEOUT, Setting.MAX_EVENTS));
  }

  private static CommandSpec show() {
    CommandSpec show = command("Print or draw a saved execution. Runs no code.");
    show.addOption(repeatable(flag("Write it as one self-contained page.", HTML), "FILE").build());
    show.addOption(all()).addOption(sourcePath());
    return show.addPositional(one("TRACE", "A file that check saved.")).addOption(json());
  }

  private static CommandSpec demo() {
    CommandSpec demo = command("A course on the memory model. With no lesson, lists them.");
    demo.addPositional(
        many("LESSON", "A lesson's number or name, or all.").arity("0..1").index("0").build());
    demo.addOption(
        flag("Also run it on real threads for a second, and count the outcomes.", REAL).build());
    demo.addOption(
        repeatable(flag("Write the course, or the lesson, as a static site.", HTML), "DIR")
            .build());
    demo.addOption(
        repeatable(flag("Copy the lesson's source file there, to edit and check.", COPY), "DIR")
            .build());
    Setting traces = Setting.TRACES;
    return demo.addOption(
        repeatable(flag(traces.description(), traces.optionName()), traces.valueLabel()).build());
  }

  private static CommandSpec litmus() {
    CommandSpec litmus = command("Run litmus tests in herd7's Java format.");
    litmus.addPositional(
        many("PATH", "Litmus files, or folders of them.").arity("1..*").required(true).build());
    return withSettings(
        litmus,
        Set.of(
            Setting.MODEL,
            Setting.ENGINE,
            Setting.SITE,
            Setting.LOAD_BUFFERING,
            Setting.TIMEOUT,
            Setting.MAX_EVENTS));
  }

  private static CommandSpec command(String description) {
    CommandSpec command = CommandSpec.create();
    command.usageMessage().description(description).abbreviateSynopsis(true).sortOptions(false);
    return command.addOption(flag("Print this help.", "-h", "--help").usageHelp(true).build());
  }

  /** Accepts every setting, so that a script can pass one set to each command. */
  private static CommandSpec withSettings(CommandSpec command, Set<Setting> shownInHelp) {
    for (Setting setting : Setting.values()) {
      OptionSpec.Builder option = flag(setting.description(), setting.optionName());
      if (!setting.valueLabel().isEmpty()) {
        repeatable(option, setting.valueLabel());
      }
      boolean shown =
          shownInHelp.contains(setting)
              && (!Setting.DIVIDING.contains(setting)
                  || shownInHelp.size() == Setting.values().length);
      command.addOption(option.hidden(!shown).build());
    }
    return command.addOption(json());
  }

  private static OptionSpec classPath() {
    String description =
        "Folders, jars and .java files, as for java (default: the current folder).";
    return repeatable(flag(description, CLASS_PATH, "-cp", "-classpath"), "PATH").build();
  }

  private static OptionSpec sourcePath() {
    String description =
        "Folders and files to take source lines from (default: the current folder, src/main/java and src/test/java).";
    return repeatable(flag(description, SOURCE_PATH), "PATH").build();
  }

  private static OptionSpec all() {
    return flag("Also show the events that have no direct part in the failure.", ALL).build();
  }

  private static OptionSpec json() {
    return flag("Print JSON and nothing else on standard output.", JSON).build();
  }

  private static OptionSpec.Builder flag(String description, String... names) {
    return OptionSpec.builder(names).description(description).type(boolean.class);
  }

  private static OptionSpec.Builder repeatable(OptionSpec.Builder option, String label) {
    return option.paramLabel(label).arity("1").type(List.class).auxiliaryTypes(String.class);
  }

  private static PositionalParamSpec one(String label, String description) {
    return PositionalParamSpec.builder()
        .paramLabel(label)
        .description(description)
        .index("0")
        .arity("1")
        .required(true)
        .type(String.class)
        .build();
  }

  private static PositionalParamSpec.Builder many(String label, String description) {
    return PositionalParamSpec.builder()
        .paramLabel(label)
        .description(description)
        .type(List.class)
        .auxiliaryTypes(String.class);
  }
}
