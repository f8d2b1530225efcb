package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.InputException;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.beam.sdk.annotations.Internal;

/** Does work on inputs on all cores, with the outcome of doing it in order. */
@Internal
public final class InParallel {
  private InParallel() {}

  /** Of several refusals, the first is reported. */
  public static <T, R> List<R> map(List<T> items, Function<T, R> work) {
    List<Supplier<R>> outcomes =
        items.parallelStream()
            .<Supplier<R>>map(
                item -> {
                  try {
                    R result = work.apply(item);
                    return () -> result;
                  } catch (InputException refusal) {
                    return () -> {
                      throw refusal;
                    };
                  }
                })
            .toList();
    return outcomes.stream().map(Supplier::get).toList();
  }
}
