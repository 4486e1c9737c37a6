// println takes System.out's monitor, which another thread holds while it waits for ours.
public class PrintLockOrder {
  static class Account {
    int balance;

    synchronized void deposit(int n) {
      balance += n;
      try {
        Thread.sleep(300);
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
      System.out.println();
    }

    synchronized int balance() {
      return balance;
    }
  }

  public static void main(String[] args) throws Exception {
    Account a = new Account();
    Thread t = new Thread(() -> a.deposit(1));
    t.start();
    Thread.sleep(100);
    synchronized (System.out) {
      System.out.print(a.balance() < 0 ? "overdrawn" : "");
    }
    t.join();
  }
}
