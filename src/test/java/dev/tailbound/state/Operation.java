package dev.tailbound.state;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.Trial;
import java.util.Map;
import java.util.regex.Pattern;

/** One request, as it is sent to each of two experiments that should stay alike. Decisions go by their round. */
record Operation(String method, String path, Object body) {
    private static final Pattern ROUND = Pattern.compile("@(\\d+)@");

    Reply sendTo(Trial trial, Map<Integer, String> idsByRound) {
        String json = body == null ? null : withIds(Api.JSON.writeValueAsString(body), idsByRound);
        Reply reply = trial.api().send(method, trial.path() + withIds(path, idsByRound), json);
        if (path.equals("/decisions/batch") && reply.status() == 201) {
            reply.json()
                    .path("decisions")
                    .forEach(made -> idsByRound.put(
                            made.path("round").asInt(), made.path("id").asString()));
        }
        return reply;
    }

    static String idOf(int round) {
        return "@" + round + "@";
    }

    private static String withIds(String text, Map<Integer, String> ids) {
        return ROUND.matcher(text).replaceAll(round -> ids.get(Integer.valueOf(round.group(1))));
    }
}
