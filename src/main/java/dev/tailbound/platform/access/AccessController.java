package dev.tailbound.platform.access;

import static java.util.Objects.requireNonNull;

import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class AccessController {
    record Access(Role role) {}

    /** Lets a page show only what its key may use. */
    @GetMapping(path = "/v1/access", produces = MediaType.APPLICATION_JSON_VALUE)
    ResponseEntity<Access> access() {
        Caller caller =
                (Caller) requireNonNull(SecurityContextHolder.getContext().getAuthentication());
        return ResponseEntity.ok().cacheControl(CacheControl.noStore()).body(new Access(requireNonNull(caller.role())));
    }
}
