package dev.jmmcheck.internal.report;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/**
 * One headless Chromium for all tests of pages. It is taken from the PATH, and never downloaded.
 */
public final class Browser implements AutoCloseable {
  private final ChromeDriverService service;
  private final RemoteWebDriver driver;

  /** Gives a test the browser, or skips the test if there is none. */
  public static final class Resolver implements ParameterResolver, BeforeEachCallback {
    @Override
    public void beforeEach(ExtensionContext test) {
      assumeTrue(
          chromium().isPresent() && onPath("chromedriver").isPresent(),
          "chromium and chromedriver are not both on the PATH");
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext test) {
      return parameter.getParameter().getType() == Browser.class;
    }

    @Override
    public Browser resolveParameter(ParameterContext parameter, ExtensionContext test) {
      return test.getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(Browser.class, unused -> new Browser(), Browser.class);
    }
  }

  private Browser() {
    var options = new ChromeOptions().setBinary(chromium().orElseThrow());
    options.addArguments(
        "--headless",
        "--window-size=1400,900",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage");
    // Chromium's sandbox does not start for root.
    if (File.separatorChar == '/' && new UnixSystem().getUid() == 0) {
      options.addArguments("--no-sandbox");
    }
    service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(onPath("chromedriver").orElseThrow())
            .build();
    try {
      service.start();
      // Unlike ChromeDriver, this needs no Selenium Manager. The last argument turns tracing off.
      driver = new RemoteWebDriver(service.getUrl(), options, false);
    } catch (IOException | RuntimeException e) {
      service.stop();
      throw new IllegalStateException("the browser does not start", e);
    }
  }

  public void open(Path page) {
    driver.get(page.toUri().toString());
  }

  public WebElement one(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  public String text(String selector) {
    return one(selector).getText();
  }

  /** Evaluates a JavaScript expression of {@code e} for each matching element that is shown. */
  public List<String> each(String selector, String expression) {
    String shown =
        "[...document.querySelectorAll(arguments[0])].filter(e => e.getClientRects().length)";
    return ((List<?>)
            driver.executeScript("return " + shown + ".map(e => " + expression + ")", selector))
        .stream().map(String::valueOf).toList();
  }

  public Object run(String script) {
    return driver.executeScript(script);
  }

  public void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** What pages have logged since the last call: script errors, and loads that were blocked. */
  public List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    try {
      driver.quit();
    } finally {
      service.stop();
    }
  }

  private static Optional<File> chromium() {
    return onPath("chromium")
        .or(() -> onPath("chromium-browser"))
        .or(() -> onPath("google-chrome"));
  }

  private static Optional<File> onPath(String name) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .map(folder -> Path.of(folder, name))
        .filter(Files::isExecutable)
        .map(Path::toFile)
        .findFirst();
  }
}
