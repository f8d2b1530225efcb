package dev.wearline.transforms.decode;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;

/** What a column can stand for. */
public enum Role {
  ASSET("asset"),
  TIME("time"),
  SEQUENCE("sequence"),
  COHORT("cohort"),
  GROUP("group"),
  AGE("age"),
  FAILURE("failure"),
  /** The age at which the asset fails. */
  FAILURE_AGE("failureAge"),
  LABEL("label"),
  /** In a life table, the age at which a life was first seen. */
  ENTRY("entry"),
  /** In a life table, the last age at which a life that was found failed had been running. */
  LAST_GOOD("lastGood"),
  /** In a life table, how many lives the row stands for. */
  COUNT("count"),
  /** The reverse of {@link #FAILURE}: marks a row that is no failure. */
  CENSORED("censored"),
  /** In long form, the name of the row's measure. */
  TAG("tag"),
  /** In long form, the value of the row's measure. */
  VALUE("value"),
  /** In a life table or a register, the date on which a life began. */
  START("start"),
  /** In a life table or a register, the date on which a life ended. */
  END("end"),
  /** In a life table, marks a life that is out of service. */
  RETIRED("retired"),
  /** The way in which the asset failed. */
  MODE("mode");

  private final String option;

  Role(String option) {
    this.option = option;
  }

  /** The name of the role's option, without the dashes. */
  public String option() {
    return option;
  }

  /** The columns of some roles, by the names of the roles' options. */
  @Internal
  public static Map<String, String> byOption(Map<Role, String> columns) {
    Map<String, String> named = new LinkedHashMap<>();
    columns.forEach((role, column) -> named.put(role.option, column));
    return named;
  }
}
