package dev.jmmcheck.internal.cli;

import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.Setting;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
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
    return options;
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

  private List<String> valuesOf(String option) {
    if (!parsed.hasMatchedOption(option)) {
      return List.of();
    }
    Object value = parsed.matchedOption(option).getValue();
    return value instanceof Boolean
        ? List.of(value.toString())
        : parsed.matchedOption(option).originalStringValues();
  }
}
