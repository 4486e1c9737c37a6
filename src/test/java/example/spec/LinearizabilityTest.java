package example.spec;

import static dev.jmmcheck.Engine.EMBEDDED;
import static dev.jmmcheck.Model.JMM;
import static dev.jmmcheck.Model.SC;
import static dev.jmmcheck.Model.TSO;
import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.NOT_LINEARIZABLE;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.spec.Specification;
import dev.jmmcheck.structures.queue.MpscQueue;
import dev.jmmcheck.structures.queue.SpscQueue;
import dev.jmmcheck.structures.stack.TreiberStack;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

class LinearizabilityTest {
  @ModelCheck(model = {JMM, TSO, SC})
  void aStackIsAStack() {
    var spec = Specification.of(TreiberStack<Integer>::new, ArrayDeque<Integer>::new);
    var push = spec.procedure("push", TreiberStack::push, ArrayDeque::push);
    var pop = spec.function("pop", TreiberStack::pop, ArrayDeque::poll);
    var stack = spec.client().thread(push.with(1), pop).thread(push.with(2), pop).check();
    assertNull(stack.pop());
  }

  @ModelCheck(expect = NOT_LINEARIZABLE)
  void aStackIsNoQueue() {
    var spec = Specification.of(TreiberStack<Integer>::new, ArrayDeque<Integer>::new);
    var add = spec.procedure("add", TreiberStack::push, ArrayDeque::add);
    var poll = spec.function("poll", TreiberStack::pop, ArrayDeque::poll);
    spec.client().thread(add.with(1), poll).thread(add.with(2), poll).before(add.with(3)).check();
  }

  /** Each side misses the other's last step, as in store buffering. */
  @ModelCheck(
      model = {JMM, TSO},
      expect = NOT_LINEARIZABLE)
  void theSpscQueueCanLookFullAndEmptyAtOnce() {
    checkSpscQueue(false, false);
  }

  @ModelCheck(model = SC)
  void theSpscQueueIsLinearizableUnderSc() {
    checkSpscQueue(false, false);
  }

  @ModelCheck
  void aSpuriousFullExplainsTheSpscQueue() {
    checkSpscQueue(true, false);
  }

  @ModelCheck
  void aSpuriousEmptyExplainsTheSpscQueue() {
    checkSpscQueue(false, true);
  }

  @ModelCheck(expect = NOT_LINEARIZABLE)
  void aSpuriousFailureMayHaveNoEffect() {
    var spec = Specification.of(TreiberStack<Integer>::new, ArrayDeque<Integer>::new);
    var offer =
        spec.function("offer", LinearizabilityTest::pushAndDenyIt, (m, x) -> true).mayFail(false);
    var pop = spec.function("pop", TreiberStack::pop, ArrayDeque::poll);
    spec.client().thread(offer.with(1)).thread(pop).check();
  }

  @ModelCheck(model = {JMM, SC})
  void theMpscQueueIsAQueueForOneConsumer() {
    var spec = Specification.of(MpscQueue<Integer>::new, ArrayDeque<Integer>::new);
    var put = spec.procedure("put", MpscQueue::put, ArrayDeque::add);
    var poll = spec.function("poll", MpscQueue::poll, ArrayDeque::poll);
    spec.confine(poll).lockFree().checkEveryClient(3, 4);
  }

  @ModelCheck(expect = DATA_RACE)
  void theMpscQueueRacesWithTwoConsumers() {
    var spec = Specification.of(MpscQueue<Integer>::new, ArrayDeque<Integer>::new);
    spec.procedure("put", MpscQueue::put, ArrayDeque::add);
    spec.function("poll", MpscQueue::poll, ArrayDeque::poll);
    spec.checkEveryClient(3, 4);
  }

  @ModelCheck(engine = EMBEDDED)
  void aDeclaredExceptionIsAResult() {
    var spec = Specification.of(ConcurrentLinkedQueue<Integer>::new, ArrayDeque<Integer>::new);
    spec.function("add", ConcurrentLinkedQueue::add, ArrayDeque::add);
    spec.function("remove", q -> q.remove(), m -> m.remove())
        .mayThrow(NoSuchElementException.class);
    spec.lockFree().checkEveryClient(2, 3);
  }

  @ModelCheck(engine = EMBEDDED, expect = NOT_LINEARIZABLE)
  void theModelMustThrowItToo() {
    var spec = Specification.of(ConcurrentLinkedQueue<Integer>::new, ArrayDeque<Integer>::new);
    var remove = spec.function("remove", q -> q.remove(), m -> m.poll());
    spec.client().thread(remove.mayThrow(NoSuchElementException.class)).check();
  }

  @ModelCheck(engine = EMBEDDED, expect = ASSERTION)
  void anyOtherExceptionFails() {
    var spec = Specification.of(ConcurrentLinkedQueue<Integer>::new, ArrayDeque<Integer>::new);
    spec.client().thread(spec.function("remove", q -> q.remove(), m -> m.remove())).check();
  }

  @ModelCheck(engine = EMBEDDED)
  void listsAndArraysAreComparedByTheirElements() {
    var spec = Specification.of(CopyOnWriteArrayList<Integer>::new, ArrayList<Integer>::new);
    var add = spec.function("add", (s, x) -> s.add(x), (m, x) -> m.add(x));
    var array = spec.function("toArray", s -> s.toArray(), m -> m.toArray());
    var list = spec.function("copy", s -> new ArrayList<>(s), m -> new ArrayList<>(m));
    spec.client().thread(add.with(1), array).thread(add.with(2)).after(list).check();
  }

  /** What is learnt of one result must not be taken for another that only prints alike. */
  @ModelCheck(expect = NOT_LINEARIZABLE)
  void resultsAreComparedByEqualsAndNotByText() {
    var spec = Specification.of(IntCell::new, Object::new);
    var set = spec.procedure("set", c -> c.setVolatile(1), m -> {});
    var get =
        spec.function("get", c -> c.getVolatile() == 1 ? List.of(1) : List.of(1L), m -> List.of(1));
    spec.client().thread(set).thread(get).check();
  }

  /** Nor may it be taken for another model's, in a later check. */
  @ModelCheck(expect = NOT_LINEARIZABLE)
  void eachCheckOfAScenarioHasItsOwnModel() {
    for (int start : new int[] {0, 1}) {
      var spec = Specification.of(IntCell::new, () -> new int[] {start});
      spec.client().before(spec.function("get", c -> c.getVolatile(), m -> m[0])).check();
    }
  }

  /** Nor for that of a model which depends on what earlier threads did. */
  @ModelCheck(expect = NOT_LINEARIZABLE)
  void aModelMayDependOnTheExecution() {
    var start = new IntCell();
    Threads.run(() -> start.setOpaque(1), () -> start.setOpaque(0));
    int value = start.getOpaque();
    var spec = Specification.of(IntCell::new, () -> new int[] {value});
    spec.client().before(spec.function("get", c -> c.getVolatile(), m -> m[0])).check();
  }

  private static boolean pushAndDenyIt(TreiberStack<Integer> stack, int element) {
    stack.push(element);
    return false;
  }

  private static void checkSpscQueue(boolean offerMayFail, boolean pollMayFail) {
    var spec = Specification.of(() -> new SpscQueue<Integer>(3), ArrayDeque<Integer>::new);
    var offer = spec.function("offer", SpscQueue::offer, (m, x) -> m.size() < 2 && m.add(x));
    var poll = spec.function("poll", SpscQueue::poll, ArrayDeque::poll);
    if (offerMayFail) {
      offer.mayFail(false);
    }
    if (pollMayFail) {
      poll.mayFail(null);
    }
    spec.client()
        .before(offer.with(1))
        .thread(offer.with(2), offer.with(3))
        .thread(poll, poll)
        .check();
  }
}
