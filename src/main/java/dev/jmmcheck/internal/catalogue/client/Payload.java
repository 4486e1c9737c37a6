package dev.jmmcheck.internal.catalogue.client;

import org.jspecify.annotations.Nullable;

/** A mutable element. Its plain field races unless the structure orders the hand-over. */
final class Payload {
  int value;

  Payload(int value) {
    this.value = value;
  }

  static @Nullable Integer valueOf(@Nullable Payload payload) {
    return payload == null ? null : Integer.valueOf(payload.value);
  }
}
