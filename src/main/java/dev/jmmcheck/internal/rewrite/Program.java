package dev.jmmcheck.internal.rewrite;

import dev.jmmcheck.internal.rewrite.cache.ClassCache;
import dev.jmmcheck.internal.rewrite.cache.KeptClass;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.code.ClassRewriter;
import dev.jmmcheck.internal.rewrite.code.Trampolines;
import dev.jmmcheck.internal.rewrite.flow.Constructors;
import dev.jmmcheck.internal.rewrite.flow.ReceiverUses;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import dev.jmmcheck.internal.rewrite.lookup.Modules;
import dev.jmmcheck.internal.rewrite.lookup.Provenance;
import dev.jmmcheck.internal.rewrite.site.ClassSites;
import dev.jmmcheck.internal.rewrite.site.Overrides;
import dev.jmmcheck.internal.rewrite.site.Site;
import dev.jmmcheck.internal.scenario.EntryPoint;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.tree.ClassNode;

/** The loader of a scenario's rewritten classes, and the table of the sites in them. */
public final class Program extends ClassLoader {
  /** The loader's name, by which a stack trace tells rewritten code. */
  public static final String NAME = "jmmcheck";

  private final ClassLoader source;
  private final ClassPath classPath;
  private final Modules modules;
  private final Overrides overrides;
  private final boolean marksOrigins;
  private final SiteTable sites;
  private final Map<Integer, ClassInfo> definedClasses = new HashMap<>();
  private final Map<String, byte[]> rewrittenCode = new HashMap<>();
  private final Map<Class<?>, List<Modules.Provider>> providers = new HashMap<>();
  private final Map<String, Method> trampolines = new HashMap<>();
  private volatile @Nullable Refusal problem;

  /**
   * Makes a loader that reads class files from {@code source}.
   *
   * @throws Refusal if an override names no access
   */
  public Program(ClassLoader source, List<ModeOverride> modeOverrides) {
    this(source, modeOverrides, false);
  }

  /** The same, with code that tells where each object comes from if asked. */
  public Program(ClassLoader source, List<ModeOverride> modeOverrides, boolean marksOrigins) {
    super(NAME, getPlatformClassLoader());
    this.marksOrigins = marksOrigins;
    this.source = source;
    overrides = new Overrides(modeOverrides);
    classPath = new ClassPath(source, overrides);
    sites = new SiteTable(classPath);
    modules = new Modules(source);
    setDefaultAssertionStatus(true);
    setPackageAssertionStatus("jmm.java", false);
    for (ModeOverride override : modeOverrides) {
      try {
        loadClass(substitute(override.className()));
      } catch (ClassNotFoundException e) {
        throw new Refusal("cannot override a mode: no class " + override.className(), e);
      }
    }
    overrides.requireAllUsed();
  }

  /**
   * Whether a class that is not rewritten may run: it is the JDK's or a known test library's, one
   * of their lambdas, or a proxy.
   */
  public static boolean mayRunAsItIs(Class<?> type) {
    return Provenance.mayRunAsItIs(type);
  }

  public boolean marksOrigins() {
    return marksOrigins;
  }

  /** The loader of the classes as they are. */
  public ClassLoader source() {
    return source;
  }

  /** The binary name of the class that rewritten code uses in place of this one. */
  public synchronized String substitute(String binaryName) {
    String name = binaryName.replace('.', '/');
    String substitute = classPath.substitute(name);
    return substitute.equals(name) ? binaryName : substitute.replace('/', '.');
  }

  /** Finds the scenario's method among the rewritten classes. */
  public EntryPoint entryPointOf(Scenario scenario) {
    String substitute = substitute(scenario.className());
    // A class of the JDK's keeps its name, and is refused by it.
    boolean renamed = Names.isRenamed(substitute.replace('.', '/'));
    return EntryPoint.resolve(
        renamed ? new Scenario(substitute, scenario.methodName(), scenario.arguments()) : scenario,
        this);
  }

  public synchronized List<Modules.Provider> providersOf(Class<?> service) {
    return providers.computeIfAbsent(
        service, type -> modules.providersOf(Names.original(type.getName())));
  }

  public synchronized Site site(int id) {
    return sites.get(id);
  }

  /** Which of the same operations on its line an access site is, from 1; 0 if the only one. */
  public synchronized int rankOnLine(int id) {
    Site site = sites.get(id);
    int rank = 1;
    boolean only = true;
    for (int i : sites.neighboursOf(id).toArray()) {
      Site other = sites.get(i);
      if (i != id
          && other.overridable() != null
          && other.source().line() == site.source().line()
          && other.source().className().equals(site.source().className())
          && other.operation().equals(site.operation())
          && Objects.equals(other.field(), site.field())) {
        only = false;
        rank += i < id ? 1 : 0;
      }
    }
    return only ? 0 : rank;
  }

  /** The outline of a class that this loader has defined. */
  public synchronized ClassInfo definedClass(int id) {
    return Objects.requireNonNull(definedClasses.get(id));
  }

  /** The outline of a class, or null for an array or a class that the JVM made up. */
  public synchronized @Nullable ClassInfo outline(Class<?> type) {
    return type.isHidden() || type.isArray() || Proxy.isProxyClass(type)
        ? null
        : classPath.find(type.getName().replace('.', '/'));
  }

  /** Whether no constructor of a class or of its superclasses passes the new object on. */
  public synchronized boolean constructorsKeepThis(Class<?> type) {
    for (Class<?> each = type; each != null && each != Object.class; each = each.getSuperclass()) {
      ClassNode node = outline(each) == null ? null : classPath.parseAny(each);
      if (node == null || !Constructors.keepThis(node)) {
        return false;
      }
    }
    return true;
  }

  /** The class file from which this loader has defined a class, or null if it has not. */
  public synchronized byte @Nullable [] codeOf(Class<?> type) {
    return equals(type.getClassLoader()) ? rewrittenCode.get(type.getName()) : null;
  }

  /** The class that rewritten code means by a name, or null if it has yet to be rewritten. */
  public synchronized @Nullable Class<?> loadedClass(String binaryName) {
    Class<?> loaded = findLoadedClass(binaryName);
    return loaded != null ? loaded : classPath.foreignClass(binaryName.replace('.', '/'));
  }

  /** See {@link ReceiverUses#fieldsRead}. */
  public synchronized @Nullable List<FieldRef> fieldsRead(ClassInfo type, String method) {
    return ReceiverUses.fieldsRead(classPath, type, method);
  }

  /** What has gone wrong where the scenario may have swallowed the exception, if anything. */
  public @Nullable Refusal problem() {
    return problem;
  }

  /** Makes sure that the check ends with this refusal. */
  public Refusal spoil(Refusal refusal) {
    problem = refusal;
    return refusal;
  }

  @Override
  protected synchronized Class<?> loadClass(String binaryName, boolean resolve)
      throws ClassNotFoundException {
    Class<?> loaded = findLoadedClass(binaryName);
    if (loaded != null) {
      return loaded;
    }
    String name = binaryName.replace('.', '/');
    try {
      Class<?> foreign = classPath.foreignClass(name);
      return foreign != null ? foreign : define(binaryName, classPath.find(name));
    } catch (Refusal refusal) {
      throw spoil(refusal);
    } catch (NoClassDefFoundError | IncompatibleClassChangeError | ClassCircularityError e) {
      // The JVM would say the same of the class as it is.
      throw e;
    } catch (RuntimeException | Error e) {
      throw spoil(new Refusal(Names.original(binaryName) + " cannot be rewritten: " + e, e));
    }
  }

  /** Whether a class is rewritten, or has been made by the JVM for rewritten code. */
  public static boolean hasDefined(Class<?> type) {
    return type.getClassLoader() instanceof Program && !type.isArray();
  }

  /** Adds a site of interpreted code, and returns its number. */
  public synchronized int addSite(Site site) {
    sites.add(site);
    return sites.size() - 1;
  }

  /**
   * The static method that makes a call or an access as rewritten code; see {@link Trampolines}.
   */
  public synchronized Method trampoline(@Nullable Handle member, MethodType type) {
    String descriptor = type.toMethodDescriptorString();
    Method known = trampolines.get(member + descriptor);
    if (known == null) {
      String name = Names.TRAMPOLINE + trampolines.size();
      classPath.addGenerated(name, Trampolines.write(name, member, descriptor));
      try {
        known = loadClass(name).getMethod(Trampolines.METHOD, type.parameterArray());
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(name, e);
      }
      trampolines.put(member + descriptor, known);
    }
    return known;
  }

  /** How many classes have been rewritten so far. */
  public int classCount() {
    return definedClasses.size();
  }

  private Class<?> define(String binaryName, @Nullable ClassInfo info)
      throws ClassNotFoundException {
    if (info == null) {
      throw new ClassNotFoundException(binaryName);
    }
    byte[] bytes = rewrite(info);
    definedClasses.put(info.id, info);
    rewrittenCode.put(binaryName, bytes);
    if (Names.origin(binaryName) == Origin.USER) {
      modules.noteClass(Names.original(binaryName));
    }
    return defineClass(binaryName, bytes, 0, bytes.length);
  }

  private byte[] rewrite(ClassInfo info) {
    int firstSite = sites.size();
    KeptClass kept = ClassCache.shared().get(classPath, info, overrides, marksOrigins);
    if (kept != null) {
      sites.addAllOf(kept);
      return kept.code(info.id, firstSite);
    }
    var own = new ClassSites(info.id, firstSite);
    byte[] code = new ClassRewriter(classPath, info, overrides, own, marksOrigins).rewrite();
    own.all().forEach(sites::add);
    return code;
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    InputStream found = source.getResourceAsStream(fileOf(name));
    if (found != null) {
      return found;
    }
    return name.startsWith("dev/jmmcheck/") && getResource(name) == null
        ? Program.class.getClassLoader().getResourceAsStream(name)
        : super.getResourceAsStream(name);
  }

  @Override
  public synchronized @Nullable URL getResource(String name) {
    URL found = source.getResource(fileOf(name));
    return found != null ? found : modules.findResource(fileOf(name));
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    return source.getResources(fileOf(name));
  }

  /** A renamed class asks for the resources beside it under its new package's name. */
  private static String fileOf(String resource) {
    return Names.isRenamed(resource) ? Names.resource(resource) : resource;
  }
}
