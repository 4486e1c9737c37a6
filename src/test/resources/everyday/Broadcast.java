// Agrona's transmitter laps a receiver, which must validate what it has copied. "unchecked" does not.
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.broadcast.*;

public class Broadcast {
  public static void main(String[] args) throws InterruptedException {
    UnsafeBuffer memory = new UnsafeBuffer(ByteBuffer.allocateDirect(64 + BroadcastBufferDescriptor.TRAILER_LENGTH));
    BroadcastTransmitter transmitter = new BroadcastTransmitter(memory);
    BroadcastReceiver receiver = new BroadcastReceiver(memory);
    for (int i = 1; i <= 3; i++) send(transmitter, i);
    Thread sender = new Thread(() -> {
      send(transmitter, 4);
      send(transmitter, 5);
    });
    sender.start();
    if (receiver.receiveNext()) {
      int type = receiver.typeId();
      int value = receiver.buffer().getInt(receiver.offset());
      if (args[0].equals("unchecked") || receiver.validate()) assert type == value : type + " " + value;
    }
    sender.join();
  }

  static void send(BroadcastTransmitter transmitter, int value) {
    UnsafeBuffer message = new UnsafeBuffer(new byte[4]);
    message.putInt(0, value);
    transmitter.transmit(value, message, 0, 4);
  }
}
