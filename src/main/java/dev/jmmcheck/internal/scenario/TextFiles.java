package dev.jmmcheck.internal.scenario;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/** The one place that decodes users' text files. */
public final class TextFiles {
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final int KILOBYTE = 1024;
  private static final int MEGABYTE = KILOBYTE * KILOBYTE;

  /** UTF-32LE comes first because its mark begins with that of UTF-16LE. */
  private static final List<Charset> MARKED_ENCODINGS =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE, UTF_8);

  private TextFiles() {}

  /**
   * Reads UTF-8 or UTF-16, with or without a byte-order mark, or UTF-32 with one.
   *
   * @return the text with no mark, and with {@code \n} for every line end
   * @throws Refusal if the file cannot be read, is larger than {@code maxBytes} or is not text. The
   *     message starts with the path.
   */
  public static String read(Path file, int maxBytes) {
    return decode(file, readBytes(file, maxBytes));
  }

  /** Why a file operation failed, in a few words and without the path. */
  public static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof FileAlreadyExistsException inTheWay) {
      return "the file " + inTheWay.getFile() + " is in the way";
    }
    String reason =
        failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
    return Objects.requireNonNullElse(reason, failure.getClass().getSimpleName());
  }

  /**
   * Saves text as UTF-8, making its folder if need be. A reader sees the old file or the whole new
   * one, even after a crash. An interrupt does not stop it.
   */
  public static void write(Path file, String text) throws IOException {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new IOException("this is a folder");
    }
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    // Not Files.createTempFile, whose files only their owner may read.
    Path draft = Files.createFile(folder.resolve("." + UUID.randomUUID() + ".tmp"));
    try {
      try (var out = new FileOutputStream(draft.toFile())) {
        out.write(text.getBytes(UTF_8));
        out.getFD().sync();
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static byte[] readBytes(Path file, int maxBytes) {
    if (Files.isDirectory(file)) {
      throw new Refusal(file + ": is a folder, not a file");
    }
    // A pipe has no size to ask for, so the limit applies to what is read.
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes);
      if (in.read() >= 0) {
        throw new Refusal(file + ": is too large: the limit is " + size(maxBytes));
      }
      return bytes;
    } catch (IOException e) {
      throw new Refusal(file + ": " + reason(e), e);
    }
  }

  private static String size(int bytes) {
    return bytes > 0 && bytes % MEGABYTE == 0 ? bytes / MEGABYTE + " MB" : bytes + " bytes";
  }

  private static String decode(Path file, byte[] bytes) {
    Charset encoding = encodingOf(bytes);
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    boolean malformed = encoding.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true).isError();
    String text = clean(chars.flip().toString());
    if (text.indexOf('\0') >= 0 || (malformed && encoding.equals(UTF_8) && hasZero(bytes))) {
      throw new Refusal(file + ": is a binary file, not text");
    }
    if (malformed) {
      long line = text.chars().filter(c -> c == '\n').count() + 1;
      int column = text.length() - text.lastIndexOf('\n');
      throw new Refusal(
          file
              + (":" + line + ":" + column + ": is not valid " + encoding)
              + " here: the file is damaged, or needs to be saved as UTF-8");
    }
    return text;
  }

  private static Charset encodingOf(byte[] bytes) {
    for (Charset encoding : MARKED_ENCODINGS) {
      byte[] mark = BYTE_ORDER_MARK.getBytes(encoding);
      if (bytes.length >= mark.length
          && ByteBuffer.wrap(bytes, 0, mark.length).equals(ByteBuffer.wrap(mark))) {
        return encoding;
      }
    }
    // Code is largely ASCII, which in UTF-16 has a zero on the same side of every pair of bytes.
    int pairs = Math.min(bytes.length / 2, KILOBYTE);
    int lean = 0;
    for (int pair = 0; pair < pairs; pair++) {
      lean += (bytes[2 * pair] == 0 ? 1 : 0) - (bytes[2 * pair + 1] == 0 ? 1 : 0);
    }
    if (Math.abs(lean) * 4 <= pairs) {
      return UTF_8;
    }
    return lean > 0 ? UTF_16BE : UTF_16LE;
  }

  private static boolean hasZero(byte[] bytes) {
    for (byte b : bytes) {
      if (b == 0) {
        return true;
      }
    }
    return false;
  }

  private static String clean(String text) {
    int start = 0;
    while (text.startsWith(BYTE_ORDER_MARK, start)) {
      start++;
    }
    return text.substring(start).replace("\r\n", "\n").replace('\r', '\n');
  }
}
