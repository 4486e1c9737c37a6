package dev.jmmcheck.internal.catalogue.client;

/** A mutable element. Its plain field races unless the structure orders the hand-over. */
final class Payload {
  int value;

  Payload(int value) {
    this.value = value;
  }
}
