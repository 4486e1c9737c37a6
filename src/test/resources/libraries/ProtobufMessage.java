import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.StringValue;

/** Two threads serialise one message. The twin shares its builder. */
public class ProtobufMessage {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    StringValue.Builder builder = StringValue.newBuilder().setValue("text");
    StringValue message = builder.build();
    Runnable task =
        () -> {
          try {
            byte[] bytes = (ok ? message : builder.setValue("text").build()).toByteArray();
            assert StringValue.parseFrom(bytes).getValue().equals("text");
          } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException(e);
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
  }
}
