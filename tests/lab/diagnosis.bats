#!/usr/bin/env bats
# One diagnosis, which check, grade, hint and watch all print, and the search for its line.

load ../support/helpers

teardown() {
    [ -z "${watcher:-}" ] || kill -- -"$watcher" 2>/dev/null || true
}

# The first that is put down to a task, from "found:" to "case:".
diagnosis() {
    awk 'is_open { print } is_open && /^case:/ { exit } /^(In|Next:) TODO/ { is_open = 1 }' <<<"$output"
}

# first_place_is FILE TEXT ROLE: the first diagnosis begins at the line that has that text.
first_place_is() {
    local line
    line=$(grep -nF -- "$2" "work/$1" | cut -d : -f 1)
    [[ $(grep -m 1 '^at:' <<<"$output") == *" $1:$line "* ]] || { echo "it does not begin at $1:$line" && return 1; }
    says "at: $1:$line [^|]*\| [^|]*$3"
}

# own FILE FUNCTION: gives that function the body that is on standard input.
own() {
    local lines
    lines=$(triangle-lab outline "work/src/$1" | awk -v name="$2" '$2 == name { print $5 + 1 "," $6 - 1 }')
    cat >body
    edit "work/src/$1" "${lines#*,}r body
        ${lines}d"
}

@test "check, grade, hint and watch give the same diagnosis, with where the value was made and where it was used" {
    solution 3 work
    edit work/src/device.c 's/device.present_family = i;/device.present_family = i + 1;/'
    marked 1 3 work
    first_place_is src/device.c 'i + 1' 'changing "i \+ 1" mends it'
    says 'and: src/device.c:[0-9]+ in device_create' 'more: docs/03_device.md'
    diagnosis >graded
    jq -r '.tests[].output' marks.json | grep -F 'changing "i + 1" mends it'

    run -0 course hint STAGE=3 DIR="$PWD/work"
    diagnosis | diff graded -
    says 'Next: TODO 03.3, find_families' 'Hint 1 of [0-9]: Start in find_families'
    run -2 course check STAGE=3 DIR="$PWD/work"
    diagnosis | diff graded -
    says "FAIL plain .* program: $(sed -n '1s/^found: *The program //p' graded | cut -c 1-30)"

    setsid triangle-lab watch --course "$ROOT" --lab 03_device work >said 2>&1 3>&- &
    watcher=$!
    eventually grep -q '^Watching' said
    output=$(cat said)
    diagnosis | diff graded -
}

@test "a hint after a mark compiles nothing until a file changes, and a mark is never taken from that store" {
    solution 1 work
    edit work/src/window.c 's/GLFW_NO_API/GLFW_OPENGL_API/'
    printf '#!/bin/sh\necho >>%s/compiled\nexec cc "$@"\n' "$PWD" >counting
    chmod +x counting
    export CC=$PWD/counting
    marked 1 1 work
    rm compiled
    run -0 triangle-lab hint --course "$ROOT" --lab 01_window work
    says 'Look up GLFW_NO_API'
    [ ! -e compiled ]
    marked 1 1 work
    rm compiled

    # One that is damaged is passed over, and so is one of other files.
    for stored in "$XDG_CACHE_HOME"/vulkan-triangle/last-marks/*; do truncate -s 1000 "$stored"; done
    run -0 triangle-lab hint --course "$ROOT" --lab 01_window work
    says 'Look up GLFW_NO_API'
    rm compiled
    edit work/src/window.c 's/GLFW_OPENGL_API/GLFW_NO_API/'
    XDG_CACHE_HOME=/proc/none run -0 triangle-lab hint --course "$ROOT" --lab 01_window work
    says 'Full marks'
    never_says 'cannot'
}

@test "a hint is about a written task that is wrong, before one that is still open" {
    course lab STAGE=5 DIR="$PWD/work"
    do_lab work render_pass_create
    edit work/src/render_pass.c 's/VK_ATTACHMENT_STORE_OP_STORE/VK_ATTACHMENT_STORE_OP_DONT_CARE/'
    run -0 course hint DIR="$PWD/work"
    says 'Next: TODO 05.1, render_pass_create' 'Hint 1 of .*Look up VK_ATTACHMENT_STORE_OP_STORE'
    never_says 'still open|Hint 2'
    run -0 course hint DIR="$PWD/work"
    says 'Hint 2 of'
    never_says 'vkCreateFramebuffer'
}

@test "in a student's own words, it finds a wrong condition, a member that is never set and a call out of order" {
    solution 5 work
    own render_pass.c framebuffers_create <<'END'
    VkFramebuffer *made = allocate(swapchain->image_count, sizeof(VkFramebuffer));
    uint32_t n = 0;
    while (n < swapchain->image_count) {
        VkFramebufferCreateInfo ci = {0};
        ci.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO;
        ci.width = swapchain->extent.width;
        ci.height = swapchain->extent.height;
        ci.layers = 1;
        ci.renderPass = pass;
        ci.attachmentCount = 1;
        ci.pAttachments = swapchain->views + n;
        VK_CHECK(vkCreateFramebuffer(device, &ci, NULL, made + n));
        n++;
    }
    return made;
END
    cp work/src/render_pass.c right.c
    edit work/src/render_pass.c 's/(n < /(n <= /; s/$/\r/'
    marked 1 5 work
    first_place_is src/render_pass.c 'while (n <=' 'mends it'

    sed '/ci.layers/d' right.c >work/src/render_pass.c
    marked 1 5 work
    first_place_is src/render_pass.c 'ci = {0}' 'never gets its layers'

    sed '/ci.layers/d; s/^ *n++;/ci.layers = 1;\n&/' right.c >work/src/render_pass.c
    marked 1 5 work
    says 'ci.layers = 1;'
}

@test "a right line is not blamed where an edit to it would only go round the fault" {
    solution 4 work
    own swapchain.c choose_image_count <<'END'
    uint32_t images = limits->minImageCount;
    images++;
    if (images > limits->maxImageCount)
        images = limits->maxImageCount;
    return images;
END
    marked 1 4 work
    first_place_is src/swapchain.c 'if (images >' 'mends it'

    rm -r work
    solution 9 work
    edit work/shaders/transform.vert 's/^    gl_Position = transform \* \(.*\)/    vec4 at = \1\n    vec4 moved = transform * at;\n    gl_Position = at;/'
    marked 1 9 work
    first_place_is shaders/transform.vert 'gl_Position = at' 'mends it'
}

@test "it finds a return before the clean-up, a missing guard or else, and a line that was half changed" {
    solution 2 work
    own instance.c loader_offers <<'END'
    uint32_t n = 0;
    VK_CHECK(vkEnumerateInstanceExtensionProperties(NULL, &n, NULL));
    VkExtensionProperties *all = allocate(n, sizeof *all);
    VK_CHECK(vkEnumerateInstanceExtensionProperties(NULL, &n, all));
    if (extension_is_listed(all, n, extension))
        return true;
    free(all);
    return false;
END
    marked 1 2 work
    first_place_is src/instance.c '        return true;' 'before the clean-up'

    rm -r work
    solution 2 work
    own instance.c instance_destroy <<'END'
    PFN_vkVoidFunction found = vkGetInstanceProcAddr(instance->handle, "vkDestroyDebugUtilsMessengerEXT");
    PFN_vkDestroyDebugUtilsMessengerEXT destroy = (PFN_vkDestroyDebugUtilsMessengerEXT)found;
    destroy(instance->handle, instance->messenger, NULL);
    vkDestroyInstance(instance->handle, NULL);
END
    marked 1 2 work
    first_place_is src/instance.c '    destroy(instance' 'a test is missing around this'

    rm -r work
    solution 7 work
    cp -R work right
    edit work/shaders/triangle.frag 's/^    pixel = .*/if (encode_srgb)\npixel.rgb = srgb_encode(color);\npixel.rgb = color;\npixel.a = 1.0;/'
    marked 1 7 work
    first_place_is shaders/triangle.frag 'pixel.rgb = color' 'undoes what the if'

    cp -R right/. work
    edit work/shaders/triangle.vert 's/^    gl_Position = .*/vec2 c = corners[gl_VertexIndex];\nvec4 p = vec4(0, 0, 0, 1);\np.x = c.x;\np.y = c.x;\ngl_Position = p;/'
    marked 1 7 work
    first_place_is shaders/triangle.vert 'p.y = c.x' 'mends it'

    cp -R right/. work
    edit work/shaders/triangle.vert 's/^    gl_Position = .*/vec2 c = corners[gl_VertexIndex];\nvec4 p = vec4(c.y, c.x, 0, 1);\ngl_Position = p;/'
    marked 1 7 work
    first_place_is shaders/triangle.vert 'c.y, c.x' 'mends it'
}

@test "a return that skips a store is shown with that store" {
    solution 9 work
    own transform.c update_turns <<'END'
    const double time = glfwGetTime(), passed = time - updated_at;
    if (!turning) {
        return;
    }
    turns += passed / SECONDS_PER_TURN;
    turns -= floor(turns);
    updated_at = time;
END
    marked 1 9 work
    first_place_is src/transform.c '        return;' 'too soon'
    says 'updated_at = time; +<-- and so skips this'
}

@test "a count that is never reset is shown where it grows" {
    solution 8 work
    own canvas.c canvas_handle_result <<'END'
    const VkResult before = canvas->last_result;
    canvas->last_result = result;
    if (result < 0 || (result == VK_SUBOPTIMAL_KHR && before != result))
        canvas->stale = true;
    if (result < 0) {
        canvas->failures++;
    }
    if (canvas->failures >= MAX_FAILURES)
        FATAL("%s", check_last_failure());
END
    marked 1 8 work
    first_place_is src/canvas.c 'canvas->failures++' 'never set afresh'
}

@test "where no edit of one line mends it, the function is named and no line is blamed" {
    solution 3 work
    own device.c rank_gpu <<'END'
    static const char order[] = "01234";
    const char *at = strchr(order, '0' + (int)type);
    int place = (int)(at - order);
    place = place * place;
    place = place % 7;
    return place + 9;
END
    marked 1 3 work
    first_place_is src/device.c 'static int rank_gpu' 'no small edit that was tried'
    never_says 'a change to'
}

@test "a slip in a shader is led to its line, and the reference's shader is never quoted" {
    solution 7 work
    edit work/shaders/triangle.vert 's/^    gl_Position = .*/    vec2 at = corners[gl_VertexIndex];\n    float w = 0.0;\n    gl_Position = vec4(at, 0.0, w);/'
    edit work/src/pipeline.c 's/vkCmdDraw(commands, 3, 1,/vkCmdDraw(commands, 3, 0,/'
    marked 1 7 work
    says 'In TODO 07.4, triangle.vert.* at: shaders/triangle.vert:[0-9]+ in main [0-9]+ \| float w = 0.0;'
    never_says 'vec4\(corners'
}

@test "a program that is marked whole gets its item's hints, joined from those of its TODOs" {
    printf '%s\n' 'title: Hinted' 'stage: 1' 'item: Closes' 'points: 2' 'cases: escape' 'todo: window.c on_key' '  Close.' \
        'todo-hint: Which key?' 'todo: main.c wait_until_closed' '  Wait.' 'todo-hint: Loop.' >hinted.lab
    solution 1 work
    edit work/src/window.c 's/on_key/pressed/; s/GLFW_KEY_ESCAPE/GLFW_KEY_Q/'
    edit work/src/main.c 's/wait_until_closed/stay/'
    run -0 triangle-lab hint --course "$ROOT" --lab hinted.lab --timeout 1 work
    says 'Hint 2 of 2: For on_key: Which key\? For wait_until_closed: Loop\.'
}

@test "check builds a lab in the folder that it last used for one with fewer libraries" {
    for stage in 01_window 12_live_shaders; do
        solution $stage $stage
        triangle-lab build --course "$ROOT" --lab $stage --out out $stage
    done
}
