package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.model.PromisedOrder.Promise;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.Site;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A site, with what the engine has worked out and learnt about it. */
public final class LinkedSite {
  public static final Access PLAIN_READ = Access.read(Mode.PLAIN);
  public static final Access PLAIN_WRITE = Access.write(Mode.PLAIN);

  public final int id;
  public final Site site;

  /** A site that names no access, such as a foreign call, reads and writes plainly. */
  public final Access access;

  public final int shape;
  public final boolean plain;
  public final boolean waitsByBlocking;
  public final boolean readsFinal;
  public final Promise promise;

  /** Whether its accesses are only those that a call which cannot be seen into might make. */
  public final boolean isOpaque;

  private final @Nullable LinkedField field;

  /** Whether plain accesses are events; see {@code SilentAccesses}. */
  public boolean tracked;

  /** Whether others may see what it writes in a failed try; see {@code RepeatedWrites}. */
  public boolean writesForOthers;

  /** Whether it is the head of a loop that gets a bound; see {@code LoopBounds}. */
  public boolean endless;

  /** Whether it has been an event; see {@code Survey}. */
  public boolean shared;

  /** Whether it has accessed memory as bytes, which it can do in pieces of any size. */
  public boolean accessesBytes;

  /** The traits of the last object seen here, which are mostly those of the next. */
  @Nullable Traits lastTraits;

  LinkedSite(int id, Site site, @Nullable LinkedField field) {
    this.id = id;
    this.site = site;
    this.field = field;
    access = Objects.requireNonNullElse(site.access(), PLAIN_READ);
    shape = shapeOf(access);
    plain = access.mode() == Mode.PLAIN;
    promise = promiseOf(site, access);
    waitsByBlocking = site.waitsByBlocking();
    FieldRef declared = site.field();
    readsFinal = declared != null && declared.isFinal();
    isOpaque = site.origin() == Origin.FOREIGN && site.foreignCall() != null;
  }

  public static int shapeOf(Access access) {
    return Shape.of(access.kind(), access.mode(), access.update(), ValueType.INT);
  }

  /** Makes its plain accesses events. */
  public void track() {
    tracked = true;
  }

  /** The JDK's own fences count as what HotSpot makes of them. An override keeps a site's name. */
  private static Promise promiseOf(Site site, Access access) {
    boolean isUsers = site.origin() != Origin.JDK && site.origin() != Origin.FOREIGN;
    return switch (site.operation()) {
      case "storeStoreFence" ->
          isUsers && access.mode() == Mode.RELEASE ? Promise.STORES : Promise.ALL;
      case "loadLoadFence" ->
          isUsers && access.mode() == Mode.ACQUIRE ? Promise.LOADS : Promise.ALL;
      case "park", "dropPermit" -> access.update().compares() ? Promise.VOLATILES : Promise.ALL;
      default -> Promise.ALL;
    };
  }

  public LinkedField field() {
    return Objects.requireNonNull(field);
  }

  public void noteShared() {
    shared = true;
  }

  public void noteAccessOfBytes() {
    accessesBytes = true;
  }
}
