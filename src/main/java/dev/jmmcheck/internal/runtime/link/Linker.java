package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.audit.Audit;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.rewrite.site.Site;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.LinkedField.Kind;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Ties the numbers and names in rewritten code to loaded classes, when they are first needed. */
public final class Linker {
  public final Program program;
  public final LinkedField monitor;

  private final Set<String> trackedFields;
  private final IdentityHashMap<FieldRef, LinkedField> fields = new IdentityHashMap<>();
  private final IdentityHashMap<Class<?>, Traits> traits = new IdentityHashMap<>();
  private final Map<String, LinkedSite> engineSites = new HashMap<>();
  private @Nullable LinkedSite[] sites = new LinkedSite[256];
  private @Nullable ClassState[] classes = new ClassState[64];
  private int fieldCount;

  /**
   * Makes a linker under which the plain accesses to the named fields are events from the start.
   */
  public Linker(Program program, Set<String> trackedFields) {
    this.program = program;
    this.trackedFields = trackedFields;
    monitor = newField(Kind.MONITOR, ValueType.INT, "java.lang.Object.<monitor>");
  }

  /** The names of the fields that a replayed trace lists. */
  public Set<String> listedFields() {
    return trackedFields;
  }

  public LinkedSite site(int id) {
    LinkedSite site = id < sites.length ? sites[id] : null;
    return site != null ? site : link(id);
  }

  /** A site for what the engine does on behalf of a stand-in. Reports show the user's call. */
  public LinkedSite engineSite(String operation) {
    LinkedSite known = engineSites.get(operation);
    if (known == null) {
      var nowhere = new SourceLine("java.lang.Thread", "run", "Thread.java", 0);
      var site = new Site(nowhere, Origin.WRAPPER, operation, null, null, null, null);
      known = new LinkedSite(-1 - engineSites.size(), site, null);
      engineSites.put(operation, known);
    }
    return known;
  }

  /** Adds a site of a foreign method. Reports show the user's call in its place. */
  public LinkedSite foreignSite(
      Class<?> owner,
      String method,
      String operation,
      @Nullable Access access,
      @Nullable FieldRef field,
      @Nullable ForeignCall unseen) {
    String name = owner.getName();
    var source = new SourceLine(name, method, name.substring(name.lastIndexOf('.') + 1), 0);
    return site(
        program.addSite(new Site(source, Origin.FOREIGN, operation, access, field, unseen, null)));
  }

  /** The sites that have run. */
  public List<LinkedSite> linkedSites() {
    return Arrays.stream(sites).filter(Objects::nonNull).toList();
  }

  public ClassState classState(int id) {
    ClassState state = id < classes.length ? classes[id] : null;
    return state != null ? state : classState(program.definedClass(id));
  }

  public ClassState classState(ClassInfo info) {
    if (info.id() >= classes.length) {
      classes = Arrays.copyOf(classes, 2 * info.id());
    }
    ClassState state = classes[info.id()];
    if (state == null) {
      String name = Names.original(info.binaryName()) + ".<clinit>";
      List<ClassState> before = new ArrayList<>();
      info.initializedBefore().forEach(other -> before.add(classState(other)));
      LinkedField progress = newField(Kind.INITIALIZATION, ValueType.INT, name);
      state = new ClassState(info, load(info), before, progress);
      classes[info.id()] = state;
    }
    return state;
  }

  public Traits traits(Object object, LinkedSite site) {
    Traits last = site.lastTraits;
    if (last == null || last.type != object.getClass()) {
      last = traits(object.getClass());
      site.lastTraits = last;
    }
    return last;
  }

  public Traits traits(Class<?> type) {
    Traits known = traits.get(type);
    if (known == null) {
      LinkedField elements = null;
      if (type.isArray()) {
        ValueType element = FieldRef.typeOf(type.getComponentType().descriptorString());
        elements = newField(Kind.ELEMENT, element, Names.typeName(type));
        elements.offset = RawMemory.JVM.arrayBaseOffset(type);
        elements.scale = RawMemory.JVM.arrayIndexScale(type);
        if (element != ValueType.REFERENCE) {
          elements.ranges = new ByteRanges(this, elements, type.getComponentType(), trackedFields);
        }
      }
      known = new Traits(type, elements);
      traits.put(type, known);
    }
    return known;
  }

  public LinkedField field(FieldRef ref) {
    LinkedField known = fields.get(ref);
    if (known == null) {
      known = link(ref);
      fields.put(ref, known);
    }
    return known;
  }

  public LinkedField newField(Kind kind, ValueType type, String name) {
    var field = new LinkedField(fieldCount++, kind, type, name);
    field.tracked = trackedFields.contains(name);
    return field;
  }

  /** What an event did and where, for a message. */
  public String describe(Graph graph, int event) {
    int id = graph.site(event);
    if (id < 0) {
      return "a " + Spelling.of(graph.kind(event));
    }
    return site(id).site.operation() + " at " + site(id).site.source();
  }

  /** A reference that a foreign lambda has captured. */
  public LinkedField capturedField(Class<?> lambda, String name) {
    LinkedField field = newField(Kind.FIELD, ValueType.REFERENCE, name);
    field.isFinal = true;
    field.offset = RawMemory.JVM.objectFieldOffset(lambda, name);
    return field;
  }

  private LinkedSite link(int id) {
    Site site = program.site(id);
    FieldRef field = site.field();
    var linked = new LinkedSite(id, site, field == null ? null : field(field));
    if (id >= sites.length) {
      sites = Arrays.copyOf(sites, 2 * id);
    }
    sites[id] = linked;
    return linked;
  }

  private LinkedField link(FieldRef ref) {
    ClassInfo owner = ref.owner();
    Kind kind = ref.isStatic() ? Kind.STATIC : Names.isCell(owner) ? Kind.CELL : Kind.FIELD;
    String name = Names.original(owner.binaryName()) + "." + ref.name();
    LinkedField field = newField(kind, ref.type(), name);
    field.declaringClassId = owner.id();
    field.isFinal = ref.isFinal();
    field.holdsAnyObject = ref.descriptor().equals("Ljava/lang/Object;");
    field.racesAreDeliberate =
        Names.origin(owner.binaryName()) == Origin.JDK
            || Names.isStandIn(owner.binaryName())
            // A mock may be called from several threads, and keeps the latest call in a plain
            // field.
            || owner.name.startsWith("org/mockito/internal/");
    if (!owner.isRewritten()) {
      field.isOfValue = Audit.isValue(owner.name);
      field.racesAreDeliberate = Audit.isRacy(owner.name, ref.name());
    }
    if (ref.isStatic()) {
      field.staticOwner = classState(owner);
      field.offset = field.staticOwner.offsetOf(ref);
    } else {
      field.offset = RawMemory.JVM.objectFieldOffset(load(owner), ref.name());
      if (owner.isRewritten()) {
        field.shadowOffset =
            RawMemory.JVM.objectFieldOffset(load(owner.root()), Names.SHADOW_FIELD);
      }
    }
    return field;
  }

  private Class<?> load(ClassInfo info) {
    try {
      return Class.forName(info.binaryName(), false, program);
    } catch (ClassNotFoundException e) {
      throw new LinkageError(info.binaryName(), e);
    }
  }
}
