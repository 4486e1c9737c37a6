// A loop on a method that is named like a read, but advances, ends.
import java.io.*;
import java.util.zip.*;

public class ZipEntries {
  public static void main(String[] args) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.putNextEntry(new ZipEntry("a"));
      out.putNextEntry(new ZipEntry("b"));
    }
    ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(bytes.toByteArray()));
    while (!in.getNextEntry().getName().equals("b")) {}
  }
}
