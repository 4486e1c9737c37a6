package dev.jmmcheck.internal.model;

/** The models that a scenario can be checked under. */
public enum MemoryModel {
  JMM,
  TSO,
  SC
}
