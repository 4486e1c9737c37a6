package dev.jmmcheck.internal.litmus;

/** A place in a litmus file. Lines and columns count from 1. */
record Position(int line, int column) {
  @Override
  public String toString() {
    return line + ":" + column;
  }
}
