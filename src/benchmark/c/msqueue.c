#define THREADS (N + M)
#include "threads.inc"

struct node {
  int value;
  _Atomic(struct node *) next;
};

_Atomic(struct node *) head, tail;

static struct node *new_node(int value) {
  struct node *node = malloc(sizeof *node);
  node->value = value;
  atomic_init(&node->next, NULL);
  return node;
}

static inline __attribute__((always_inline)) int swing(_Atomic(struct node *) *link,
                                                       struct node *from, struct node *to) {
  return exchange(link, &from, to, RELEASE, RELAXED);
}

static void enqueue(int value) {
  struct node *node = new_node(value);
  struct node *last;
  for (;;) {
    last = load(&tail, ACQUIRE);
    struct node *next = load(&last->next, ACQUIRE);
    if (load(&tail, ACQUIRE) != last) continue;
    if (next != NULL) swing(&tail, last, next);
    else if (swing(&last->next, NULL, node)) break;
  }
  swing(&tail, last, node);
}

static int dequeue(void) {
  for (;;) {
    struct node *first = load(&head, ACQUIRE);
    struct node *last = load(&tail, ACQUIRE);
    struct node *next = load(&first->next, ACQUIRE);
    if (load(&head, ACQUIRE) != first) continue;
    if (first == last) {
      if (next == NULL) return 0;
      swing(&tail, last, next);
    } else {
      int value = next->value;
      if (swing(&head, first, next)) return value;
    }
  }
}

static void body(long i) {
  enqueue(i + 1);
  if (i < N) assert(dequeue() != 0);
}

int main(void) {
  struct node *dummy = new_node(0);
  store(&head, dummy, RELAXED);
  store(&tail, dummy, RELAXED);
  run_threads();
  return 0;
}
