package dev.jmmcheck.internal.jpf.extension;

import gov.nasa.jpf.vm.ApplicationContext;
import gov.nasa.jpf.vm.DynamicElementInfo;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.FieldInfo;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.SharednessPolicy;
import gov.nasa.jpf.vm.StaticElementInfo;
import gov.nasa.jpf.vm.ThreadInfo;
import gov.nasa.jpf.vm.VM;

/** Keeps JPF from scheduling at fields and elements, and from tracking which of them are shared. */
public final class NoSharednessChoices implements SharednessPolicy {
  @Override
  public void initializeSharednessPolicy(VM vm, ApplicationContext context) {}

  @Override
  public void initializeObjectSharedness(ThreadInfo thread, DynamicElementInfo owner) {}

  @Override
  public void initializeClassSharedness(ThreadInfo thread, StaticElementInfo owner) {}

  @Override
  public boolean canHaveSharedObjectCG(
      ThreadInfo thread, Instruction instruction, ElementInfo owner, FieldInfo field) {
    return false;
  }

  @Override
  public ElementInfo updateObjectSharedness(ThreadInfo thread, ElementInfo owner, FieldInfo field) {
    return owner;
  }

  @Override
  public boolean setsSharedObjectCG(
      ThreadInfo thread, Instruction instruction, ElementInfo owner, FieldInfo field) {
    return false;
  }

  @Override
  public boolean canHaveSharedClassCG(
      ThreadInfo thread, Instruction instruction, ElementInfo owner, FieldInfo field) {
    return false;
  }

  @Override
  public ElementInfo updateClassSharedness(ThreadInfo thread, ElementInfo owner, FieldInfo field) {
    return owner;
  }

  @Override
  public boolean setsSharedClassCG(
      ThreadInfo thread, Instruction instruction, ElementInfo owner, FieldInfo field) {
    return false;
  }

  @Override
  public boolean canHaveSharedArrayCG(
      ThreadInfo thread, Instruction instruction, ElementInfo owner, int index) {
    return false;
  }

  @Override
  public ElementInfo updateArraySharedness(ThreadInfo thread, ElementInfo owner, int index) {
    return owner;
  }

  @Override
  public boolean setsSharedArrayCG(
      ThreadInfo thread, Instruction instruction, ElementInfo owner, int index) {
    return false;
  }

  @Override
  public boolean setsSharedObjectExposureCG(
      ThreadInfo thread,
      Instruction instruction,
      ElementInfo owner,
      FieldInfo field,
      ElementInfo exposed) {
    return false;
  }

  @Override
  public boolean setsSharedClassExposureCG(
      ThreadInfo thread,
      Instruction instruction,
      ElementInfo owner,
      FieldInfo field,
      ElementInfo exposed) {
    return false;
  }

  @Override
  public void cleanupThreadTermination(ThreadInfo thread) {}
}
