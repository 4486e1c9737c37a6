package dev.jmmcheck;

/** The memory model that decides which executions exist. */
public enum Model {
  /** The Java memory model with VarHandle's access modes. The default. */
  JMM,
  /** Total store order, as on x86. */
  TSO,
  /** Sequential consistency: plain interleaving. */
  SC
}
