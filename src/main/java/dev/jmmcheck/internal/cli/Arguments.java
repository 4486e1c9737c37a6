package dev.jmmcheck.internal.cli;

import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.Setting;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** What one command was given. An option on the command line wins over its system property. */
record Arguments(ParseResult parsed, Properties properties) {
  List<String> operands() {
    List<String> operands = new ArrayList<>();
    for (PositionalParamSpec operand : parsed.commandSpec().positionalParameters()) {
      operands.addAll(operand.originalStringValues());
    }
    return operands;
  }

  Options options() {
    Options options = Setting.read(properties);
    for (Setting setting : Setting.values()) {
      for (String value : valuesOf(setting.optionName())) {
        options = setting.apply(options, value, setting.optionName());
      }
    }
    if (parsed.commandSpec().name().equals("check")) {
      return options;
    }
    for (Setting setting : Setting.values()) {
      if (Setting.DIVIDING.contains(setting) && has(setting)) {
        throw new Refusal(setting.optionName() + " is only for the command check");
      }
    }
    return options.undivided();
  }

  boolean has(Setting setting) {
    return parsed.hasMatchedOption(setting.optionName());
  }

  boolean json() {
    if (parsed.hasMatchedOption(Grammar.JSON)) {
      return parsed.matchedOptionValue(Grammar.JSON, false);
    }
    String property = properties.getProperty("jmmcheck.json", "false");
    return property.isEmpty() || Boolean.parseBoolean(property);
  }

  /** The class path as typed; empty if there is none. */
  String classPath() {
    List<String> given = valuesOf(Grammar.CLASS_PATH);
    return given.isEmpty()
        ? properties.getProperty("jmmcheck.class-path", "")
        : String.join(File.pathSeparator, given);
  }

  boolean flag(String option) {
    return parsed.matchedOptionValue(option, false);
  }

  /** The last value of an option that names a file or a folder. */
  Optional<Path> path(String option) {
    Optional<String> last = valuesOf(option).stream().reduce((earlier, later) -> later);
    if (last.filter(String::isEmpty).isPresent()) {
      throw new Refusal(option + " needs a path");
    }
    return last.map(Path::of);
  }

  /** Where to look for sources: as given, or else on the class path and where Maven keeps them. */
  List<Path> sourcePath() {
    List<String> given = valuesOf(Grammar.SOURCE_PATH);
    List<String> lists =
        given.isEmpty() ? List.of(classPath(), ".", "src/main/java", "src/test/java") : given;
    List<Path> roots = new ArrayList<>();
    for (String entry : String.join(File.pathSeparator, lists).split(File.pathSeparator)) {
      if (!entry.isEmpty() && !entry.endsWith("*")) {
        if (!given.isEmpty() && !Files.exists(Path.of(entry))) {
          throw new Refusal(Grammar.SOURCE_PATH + ": " + entry + ": no such file or folder");
        }
        roots.add(Path.of(entry));
      }
    }
    return roots;
  }

  /** Refuses two options that ask for different things. */
  void refuseTogether(String one, String other) {
    if (parsed.hasMatchedOption(one) && parsed.hasMatchedOption(other)) {
      throw new Refusal(one + " and " + other + " cannot go together");
    }
  }

  List<String> valuesOf(String option) {
    if (!parsed.hasMatchedOption(option)) {
      return List.of();
    }
    Object value = parsed.matchedOption(option).getValue();
    return value instanceof Boolean
        ? List.of(value.toString())
        : parsed.matchedOption(option).originalStringValues();
  }
}
