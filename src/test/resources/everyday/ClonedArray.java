/** Clones an array of the program's own class in a loop. The twin shares the array. */
public class ClonedArray {
  static ClonedArray[] all = new ClonedArray[1];

  public static void main(String[] args) throws InterruptedException {
    Runnable task =
        () -> {
          for (ClonedArray[] mine = all; mine == all; mine = mine.clone()) {
            (args[0].equals("ok") ? mine.clone() : mine)[0] = new ClonedArray();
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
  }
}
