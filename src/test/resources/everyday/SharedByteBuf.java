// Two threads read and release a Netty buffer. "early" reads after giving its reference up.
import io.netty.buffer.*;

public class SharedByteBuf {
  public static void main(String[] args) throws InterruptedException {
    ByteBuf buffer = switch (args[0]) {
      case "heap" -> Unpooled.buffer(16);
      case "direct" -> Unpooled.directBuffer(16);
      case "pooled" -> PooledByteBufAllocator.DEFAULT.directBuffer(16);
      default -> ByteBufAllocator.DEFAULT.buffer(16);
    };
    buffer.writeLong(0x0102030405060708L).writeBytes(new byte[20]).retain();
    Thread other = new Thread(() -> {
      if (args[1].equals("early")) buffer.release();
      assert buffer.getInt(4) == 0x05060708;
      if (!args[1].equals("early")) buffer.release();
    });
    other.start();
    buffer.setShort(10, 1);
    buffer.release();
    other.join();
    assert buffer.refCnt() == 0;
  }
}
