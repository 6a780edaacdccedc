package dev.tailbound.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Teardown;
import dev.tailbound.support.Tool;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.assertj.core.api.AbstractStringAssert;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium. A test fails on any script error or breach of the Content-Security-Policy. */
final class Browser implements BeforeEachCallback, AfterEachCallback {
    /** It warns of a DevTools version that these tests do not use. */
    private static final Logger SELENIUM_LOG = Logger.getLogger("org.openqa.selenium");

    private static ChromeDriver driver;

    @Override
    public void beforeEach(ExtensionContext context) {
        if (driver == null) {
            driver = launch();
            Teardown.own(driver::quit);
        }
        emulate(1280, "light");
    }

    @Override
    public void afterEach(ExtensionContext context) {
        if (driver != null) {
            screenshot(context.getRequiredTestMethod().getName());
            driver.executeScript("if (location.host) sessionStorage.clear()");
            driver.get("about:blank");
            assertThat(driver.manage().logs().get("browser").getAll())
                    .extracting(LogEntry::getMessage)
                    // The browser also logs each refusal by the API, and some tests ask for those.
                    .filteredOn(message -> !message.matches(".*/v1/.* Failed to load resource.*"))
                    .isEmpty();
        }
    }

    private static ChromeDriver launch() {
        SELENIUM_LOG.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(Tool.CHROMIUM.path())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Tool.CHROMEDRIVER.path()))
                        .build(),
                options);
    }

    /** The whole page, on a desktop and on a phone, neither of which may scroll sideways. {@code -Dbrowser.theme=dark} takes the other theme. */
    void screenshots(String name) {
        String colourScheme = System.getProperty("browser.theme", "light");
        driver.executeCdpCommand("Emulation.setScrollbarsHidden", Map.of("hidden", true));
        script("scrollTo(0, 0)");
        for (int width : List.of(390, 1280)) {
            emulate(width, 900, colourScheme);
            eventually(() -> assertThat(
                            script("document.documentElement.scrollWidth <= document.documentElement.clientWidth"))
                    .isEqualTo(true));
            emulate(width, ((Number) script("document.documentElement.scrollHeight")).intValue(), colourScheme);
            driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
            screenshot(name + "-" + width);
        }
        emulate(1280, "light");
    }

    void emulate(int width, String colourScheme) {
        emulate(width, 900, colourScheme);
    }

    private void emulate(int width, int height, String colourScheme) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colourScheme))));
    }

    /** Requests for these patterns fail, and all others work. */
    void block(String... patterns) {
        driver.executeCdpCommand("Network.enable", Map.of());
        driver.executeCdpCommand("Network.setBlockedURLs", Map.of("urls", List.of(patterns)));
    }

    void open(String url) {
        driver.get(url);
    }

    Object script(String expression) {
        return driver.executeScript("return " + expression);
    }

    WebElement find(String selector) {
        return find(By.cssSelector(selector));
    }

    /** The form control with this label. */
    WebElement field(String label) {
        return find(By.xpath("//*[@id=//label[.=\"" + label + "\"]/@for]"));
    }

    void type(String label, String text) {
        field(label).clear();
        field(label).sendKeys(text);
    }

    void choose(String label, String option) {
        field(label)
                .findElement(By.xpath("option[contains(., '" + option + "')]"))
                .click();
    }

    void click(String text) {
        eventually(
                () -> find(By.xpath("//*[self::button or self::a or self::label or self::summary][normalize-space()='"
                                + text + "']"))
                        .click());
    }

    /** The button in the row of this arm. */
    void clickInRow(String arm, String text) {
        eventually(() -> find(By.xpath("//tr[th/bdi='" + arm + "']//button[.='" + text + "']"))
                .click());
    }

    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    void confirm() {
        driver.switchTo().alert().accept();
    }

    void dismiss() {
        driver.switchTo().alert().dismiss();
    }

    /** What a user sees in all the elements that match. */
    AbstractStringAssert<?> assertText(String selector) {
        return assertThat((String) driver.executeScript("""
                return [...document.querySelectorAll(arguments[0])].filter(node => node.checkVisibility())
                    .map(node => node.innerText ?? node.textContent).join('\\n')""", selector));
    }

    void awaitText(String selector, String... parts) {
        eventually(() -> assertText(selector).contains(parts));
    }

    void eventually(ThrowingRunnable check) {
        await().pollDelay(Duration.ZERO)
                .atMost(Duration.ofSeconds(90))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(check);
    }

    void screenshot(String name) {
        try {
            Path folder = Files.createDirectories(Path.of("target/screenshots"));
            Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private WebElement find(By locator) {
        eventually(() -> assertThat(driver.findElement(locator).isDisplayed())
                .as("%s", locator)
                .isTrue());
        return driver.findElement(locator);
    }
}
