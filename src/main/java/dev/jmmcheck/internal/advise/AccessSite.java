package dev.jmmcheck.internal.advise;

import static dev.jmmcheck.internal.graph.Mode.ACQUIRE;
import static dev.jmmcheck.internal.graph.Mode.OPAQUE;
import static dev.jmmcheck.internal.graph.Mode.PLAIN;
import static dev.jmmcheck.internal.graph.Mode.RELEASE;
import static dev.jmmcheck.internal.graph.Mode.VOLATILE;
import static java.util.Objects.requireNonNull;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.AccessApi;
import dev.jmmcheck.internal.rewrite.site.Overridable;
import dev.jmmcheck.internal.rewrite.site.Site;
import dev.jmmcheck.internal.runtime.observe.Survey.UsedSite;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One access or fence in the user's code.
 *
 * @param rankOnLine from 1, if its line has more of the same operation; else 0
 * @param field the field that it reads or writes by an instruction, if it does
 * @param asWritten whether the operation has the site's mode, which the target may have overridden
 */
public record AccessSite(
    SourceLine source,
    int rankOnLine,
    String operation,
    int ordinal,
    AccessApi api,
    Access access,
    @Nullable FieldDeclaration field,
    boolean asWritten)
    implements ModeSite {
  static final Comparator<AccessSite> SOURCE_ORDER =
      Comparator.comparing((AccessSite site) -> site.source.file())
          .thenComparingInt(site -> site.source.line())
          .thenComparing(site -> site.source.className())
          .thenComparing(site -> site.source.methodName())
          .thenComparing(AccessSite::operation)
          .thenComparingInt(AccessSite::ordinal);

  static AccessSite of(UsedSite used, List<ModeOverride> overridesOfTarget) {
    Site site = used.site();
    Overridable key = requireNonNull(site.overridable());
    SourceLine source = site.source();
    FieldRef field = key.api() == AccessApi.INSTRUCTION ? site.field() : null;
    return new AccessSite(
        source,
        used.rankOnLine(),
        site.operation(),
        key.ordinal(),
        key.api(),
        requireNonNull(site.access()),
        field == null ? null : FieldDeclaration.of(field),
        overridesOfTarget.stream()
            .noneMatch(
                given ->
                    given.isOf(
                        source.className(), source.methodName(), site.operation(), key.ordinal())));
  }

  @Override
  public Mode mode() {
    return access.mode();
  }

  @Override
  public List<Mode> modes() {
    List<Mode> all =
        access.kind() == EventKind.FENCE || access.update() != Update.NONE
            ? List.of(OPAQUE, ACQUIRE, RELEASE, VOLATILE)
            : List.of(PLAIN, OPAQUE, access.kind() == EventKind.READ ? ACQUIRE : RELEASE, VOLATILE);
    return all.stream().filter(mode -> !api.delegates() || spelling(mode) != null).toList();
  }

  @Override
  public @Nullable String spelling(Mode mode) {
    if (api == AccessApi.INSTRUCTION) {
      return mode == mode()
          ? Spelling.of(mode)
              + " "
              + operation
              + " of "
              + (field == null ? "an element" : field.name())
          : "VarHandle." + AccessApi.VAR_HANDLE.methodFor(operation, access, mode);
    }
    if (access.kind() == EventKind.FENCE && !mode.acquires() && !mode.releases()) {
      return "no fence";
    }
    String method =
        mode == mode() && asWritten ? operation : api.methodFor(operation, access, mode);
    if (method != null) {
      return access.kind() == EventKind.FENCE && api == AccessApi.LAYER
          ? "Fence." + method
          : method;
    }
    // A weak compare-and-set that is retried after each spurious failure acts as a strong one with
    // no ordering.
    boolean hasLoop = mode == OPAQUE && access.update() == Update.COMPARE;
    return hasLoop && api != AccessApi.UNSAFE && !api.delegates()
        ? "a loop of weakCompareAndSetPlain"
        : null;
  }

  @Override
  public String place() {
    String place =
        source.line() > 0 ? source.toString() : source.className() + "." + source.methodName();
    return rankOnLine == 0 ? place : place + " (number " + rankOnLine + ")";
  }

  @Override
  public ModeOverride override(Mode mode) {
    return new ModeOverride(source.className(), source.methodName(), operation, ordinal, mode);
  }
}
