import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/** Copies every field by reflection. The twin does so while another thread writes one. */
public class CopiedFields {
  int size = 1;

  public static void main(String[] args) throws Exception {
    CopiedFields from = new CopiedFields();
    CopiedFields to = new CopiedFields();
    to.size = 0;
    Thread writer = new Thread(() -> from.size = 2);
    writer.start();
    if (args[0].equals("ok")) {
      writer.join();
    }
    Field[] fields = CopiedFields.class.getDeclaredFields();
    for (Field field : fields) {
      if (!Modifier.isStatic(field.getModifiers())) {
        field.set(to, field.get(from));
      }
    }
    // The other is the switch of the assertions.
    assert fields.length == 2 && to.size > 0;
  }
}
