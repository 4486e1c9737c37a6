#define THREADS (N + M)
#include "threads.inc"

struct node {
  int value;
  struct node *next;
};

_Atomic(struct node *) top;

static void push(int value) {
  struct node *node = malloc(sizeof *node);
  node->value = value;
  for (;;) {
    struct node *first = load(&top, ACQUIRE);
    node->next = first;
    if (exchange(&top, &first, node, RELEASE, RELAXED)) return;
  }
}

static int pop(void) {
  for (;;) {
    struct node *first = load(&top, ACQUIRE);
    if (first == NULL) return 0;
    struct node *expected = first;
    if (exchange(&top, &expected, first->next, memory_order_acq_rel, ACQUIRE)) return first->value;
  }
}

static void body(long i) {
  push(i + 1);
  if (i < N) assert(pop() != 0);
}

int main(void) {
  run_threads();
  return 0;
}
