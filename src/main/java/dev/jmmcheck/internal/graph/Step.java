package dev.jmmcheck.internal.graph;

/** What a thread wants to do next. It is mutable so that one instance serves a whole search. */
public final class Step {
  public int thread;

  /** See {@link Shape}. */
  public int shape;

  /** The location accessed, or {@link Graph#NONE}. */
  public int location;

  /** A write's value, an update's operand, the thread joined, or a choice's number of options. */
  public long operand;

  /** What a compare-and-set expects, or how many starts lie between a copy's and its twin's. */
  public long expected;

  /** The place in the program, in the engine's own numbering. */
  public int site;

  /**
   * An event whose past this access sees without happening after it, because its object was reached
   * through a final field; or {@link Graph#NONE}.
   */
  public int finalView;

  /** Means that no source is known to fail. */
  public static final int UNKNOWN = -2;

  /** For a read: a source with which the thread is known to end up waiting, with no more done. */
  public int failingSource;

  /** For a read that {@link Hints#VALIDATES}: whether the same holds for the writes there are. */
  public boolean failsForGood;

  /** Starts describing another step. */
  public Step reset(int thread, int shape, int site) {
    this.thread = thread;
    this.shape = shape;
    this.site = site;
    location = Graph.NONE;
    finalView = Graph.NONE;
    failingSource = UNKNOWN;
    failsForGood = false;
    operand = 0;
    expected = 0;
    return this;
  }
}
