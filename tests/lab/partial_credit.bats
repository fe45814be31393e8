#!/usr/bin/env bats
# Marks by task: what is right earns its points, whatever else is wrong.

load ../support/helpers

# own_words STAGE DIR: a right solution in which no function is word for word the reference's.
own_words() {
    solution "$1" "$2"
    sed -i 's/^{$/{ (void)0;/' "$2"/src/*.c
}

# starter STAGE DIR
starter() {
    course lab STAGE="$1" DIR="$PWD/$2" >/dev/null
}

# put FUNCTION FILE [BODY]: in place of its body.
put() {
    edit "$2" "/^[A-Za-z].* \*\?$1(/,/^}/{/^{/,/^}/c{ ${3:-} }
}"
}

scores() {
    [ "$(jq -c '[.score, .tests[].score]' marks.json)" = "$1" ] || { jq -c '[.score, .tests[].score]' marks.json && false; }
}

@test "each untouched starter gets 0, and the shares of its tasks are its total, with none above 40%" {
    for stage in $(lib all_stages | cut -c 1-2); do
        starter "$stage" "$stage"
        marked 1 "$stage" "$stage"
        says "Not written yet: TODO $stage.1" 'Total: 0/'
        # Labs 07 and 09 are also marked without their shaders' tasks, and there the shares in C are the total.
        awk '/^points:/ { total += $2 } /^todo:/ { counts = $2 ~ /\.c$/ || FILENAME !~ /\/0[79]_[a-z]*.lab$/ }
             /^share:/ { sum += counts * $2; if ($2 > most) most = $2 }
             END { exit sum != total || most > 0.4 * total }' "$ROOT/labs/$stage"_*.lab
    done
}

@test "functions that are emptied earn no more than the starter" {
    solution 1 work
    put start_glfw work/src/window.c
    put on_key work/src/window.c
    put open_window work/src/window.c 'return NULL;'
    put wait_until_closed work/src/main.c
    marked 1 1 --timeout 3 work
    scores '[0,0,0,0,0]'

    # What is never made cannot leak.
    solution 5 idle
    put render_pass_create idle/src/render_pass.c 'return VK_NULL_HANDLE;'
    put framebuffers_create idle/src/render_pass.c 'return NULL;'
    put framebuffers_destroy idle/src/render_pass.c
    marked 1 5 idle
    scores '[0,0,0,0,0]'
}

@test "a slip that stops the whole program costs only its task, and the report names it" {
    own_words 4 work
    edit work/src/swapchain.c 's/most != 0 && //'
    marked 1 4 work
    says 'In TODO 04.3, choose_image_count, at a cost of 2 points' 'asked for 0 images'
    scores '[18,3,3,0,3,3,3,2,1]'
}

@test "tasks that are right earn their points beside one that is not written and one that crashes" {
    starter 5 work
    cp work/src/render_pass.c stubs.c
    do_lab work
    edit work/src/render_pass.c 's/^{$/{ (void)0;/'
    put render_pass_create work/src/render_pass.c "$(grep -F 'FATAL("TODO 05.1' stubs.c | sed 's/\\/&&/g')"
    marked 1 5 work
    says 'Not written yet: TODO 05.1' 'Total: 6/10'

    put framebuffers_destroy work/src/render_pass.c 'free(framebuffers); free(framebuffers);'
    marked 1 5 work
    says 'In TODO 05.3, framebuffers_destroy' 'Total: 4/10'
    line=$(grep -n 'free(framebuffers); free' work/src/render_pass.c | cut -d : -f 1)
    says "src/render_pass.c:$line in framebuffers_destroy"
}

@test "in labs 09 and 10, each task that is left open costs just its share" {
    for stage in 09 10; do
        starter $stage open
        total=$(awk '/^points:/ { sum += $2 } END { print sum }' "$ROOT/labs/$stage"_*.lab)
        awk '/^todo:/ { task = $2 " " $3 } /^share:/ && task ~ /\.c / { print task, $2 }' "$ROOT/labs/$stage"_*.lab >tasks
        [ $stage = 10 ] || edit tasks 's/push 4/push 3/' # its shares add up to 12
        while read -r -u 4 file name share; do
            own_words $stage work
            body=$(sed -n "/^[a-zA-Z].* $name(/,/^}/p" "open/src/$file" | sed '1,/^{/d; $d; s|//.*||; s/\\/&&/g' | tr '\n' ' ')
            put "$name" "work/src/$file" "$body"
            marked 1 $stage work
            says "Not written yet: TODO $stage" "Total: $((total - share))/$total"
            rm -r work
        done 4<tasks
        rm -r open
    done
}

@test "a task that does not compile costs only itself, even with a brace too few or too many" {
    for slip in 's/GLFW_TRUE);/GLFW_TRUE)/' 's/action == GLFW_PRESS)/& {/' 's/GLFW_TRUE);/& }/' 's/void on_key/void on_kye/'; do
        rm -rf work
        own_words 1 work
        edit work/src/window.c "$slip"
        marked 1 1 work
        says 'does not compile' 'TODO 01.4'
        scores '[8,2,3,3,0]'
    done
}

@test "a helper of the student's own goes with the task that uses it" {
    own_words 1 work
    edit work/src/window.c 's/^static void on_key/static bool is_escape(int key) { return key == GLFW_KEY_ESC; }\n&/
        s/key == GLFW_KEY_ESCAPE/is_escape(key)/'
    marked 1 1 work
    says 'In TODO 01.4' GLFW_KEY_ESC
    scores '[8,2,3,3,0]'
}

@test "tasks that rely on each other are not blamed for a slip in a third" {
    own_words 1 work
    edit work/src/window.c '0,/^static/s//static bool started;\n&/
        s/glfwSetErrorCallback(on_glfw_error);/& started = true;/
        s/glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);/if (!started) abort(); &/
        s/GLFW_KEY_ESCAPE/GLFW_KEY_Q/'
    marked 1 1 --timeout 3 work
    scores '[8,2,3,3,0]'
}

@test "a task that is written into its caller, or has other parameters, keeps its points" {
    solution 4 work
    edit work/src/swapchain.c '/^static uint32_t choose_image_count/,/^}/d
        s/choose_image_count(&limits)/limits.minImageCount + (limits.minImageCount != limits.maxImageCount)/
        s/choose_transform(const VkSurfaceCapabilitiesKHR \*limits/&, int spare/; s/choose_transform(&limits/&, 0/
        s/\.layerCount = 1/.layerCount = 0/'
    marked 1 4 work
    says 'In TODO 04.8, create_views'
    scores '[17,3,3,2,3,3,0,2,1]'
}

@test "one slip in tasks that have become one costs at most 40%, but a task that is left out costs its share" {
    solution 7 work
    edit work/src/pipeline.c 's/create_module/load_shader/; s|codeSize = bytes|& / 4|'
    marked 1 7 work
    says 'Total: 6/10'
    edit work/src/pipeline.c '/vkCreateShaderModule/d'
    marked 1 7 work
    says 'Total: 5/10'
}

@test "a header is found whatever the case of its name, and a copy that seems newer leaves no mark" {
    solution 1 work
    echo 'enum { MINE };' >work/src/mine.h
    edit work/src/window.c '1a #include "Mine.h"'
    marked 0 1 work
    sed 's/GLFW_KEY_ESCAPE/GLFW_KEY_Q/' work/src/window.c >work/src/window_final.c
    marked 2 1 work
    says 'No mark' window_final.c
}

@test "one brace that is missing or extra leaves every other definition where it is" {
    python3 - "$ROOT" <<'END'
import glob, re, subprocess, sys

def names(text):
    open("cut.c", "w").write(text)
    said = subprocess.run(["triangle-lab", "outline", "cut.c"], capture_output=True, text=True, check=True).stdout
    return {words[1]: range(int(words[3]), int(words[5]) + 1) for words in map(str.split, said.splitlines())}

tried = 0
for path in glob.glob(f"{sys.argv[1]}/stages/*/*.c"):
    text = open(path).read()
    whole = names(text)
    for brace in re.finditer("[{}]", text):
        for slip in "", brace[0] * 2:
            line = text.count("\n", 0, brace.start()) + 1
            lost = whole.keys() - names(text[: brace.start()] + slip + text[brace.end() :]).keys()
            assert all(line in whole[name] for name in lost), (path, line, slip, lost)
            tried += 1
assert tried > 1000
END
    for brace in '{' '}'; do
        solution 7 "work$brace"
        edit "work$brace/src/pipeline.c" "/^Pipeline pipeline_create(/,/^}/{/^$brace/d}"
        marked 1 7 "work$brace"
        says 'In TODO 07.1' 'Total: 7/10'
    done
}

@test "lines that lack all of a task's Vulkan earn nothing, and cost no item that real work has earned" {
    solution 5 work
    put render_pass_create work/src/render_pass.c 'VkRenderPass pass = VK_NULL_HANDLE; return pass;'
    put framebuffers_create work/src/render_pass.c 'return allocate(swapchain->image_count, sizeof(VkFramebuffer));'
    put framebuffers_destroy work/src/render_pass.c 'free(framebuffers);'
    marked 1 5 work
    says 'Total: 0/10'

    solution 3 happy
    put find_families happy/src/device.c 'return (Device){.gpu = gpu};'
    put is_usable happy/src/device.c 'return true;'
    put rank_gpu happy/src/device.c 'return 1;'
    edit happy/src/device.c 's/has_extension(device.gpu, PORTABILITY_SUBSET)/0/; s/VK_CHECK(\(vkCreateDevice.*\));/\1;/'
    marked 1 3 happy
    says '2/2 A surface is made' '4/4 A device is made' '0/4 The best usable GPU'
}

@test "a slip from an earlier lab costs nothing, and is still told" {
    own_words 3 work
    edit work/src/instance.c 's/\.enabledExtensionCount = extension_count/.enabledExtensionCount = 0/'
    marked 0 3 work
    says 'In code from an earlier lab, at no cost' 'Total: 20/20'
    jq -r .output marks.json | grep 'earlier lab'

    edit work/src/device.c 's/\.queueCount = 1/.queueCount = 0/'
    marked 1 3 work
    says 'In TODO 03.2, device_create, at a cost of 7' 'earlier lab, at no cost' 'Total: 13/20'
}

@test "colours from an earlier lab's shader cost nothing in the one that replaces it, but its new line does" {
    solution 9 work
    edit work/shaders/transform.vert 's/vec3(1.0, 0.0, 0.0)/vec3(1.0, 0.77, 0.0)/; s/vec3(0.0, 1.0, 0.0)/vec3(0.0, 1.0, 1.0)/'
    marked 0 9 work
    says 'In code from an earlier lab, at no cost' 'Total: 10/10'
    solution 9 work
    edit work/shaders/transform.vert 's/transform \* vec4/transpose(transform) * vec4/'
    marked 1 9 work
    says 'In TODO 09.5, transform.vert' 'Total: 9/10'
}

@test "a slip in the code that this lab gives costs a fifth" {
    solution 7 work
    edit work/src/pipeline.c 's/VK_CULL_MODE_BACK_BIT/VK_CULL_MODE_FRONT_BIT/'
    marked 1 7 work
    says 'In code outside the TODOs' 'Total: 8/10'
}

@test "no line of the reference is shown, where it is the one that meets the slip" {
    local hidden='vkCreateSwapchainKHR\(|\.minImageCount ='
    mkdir class
    solution 4 class/work
    edit class/work/src/swapchain.c 's/most != 0 && //'
    put swapchain_create class/work/src/swapchain.c 'abort();'
    marked 1 4 class/work
    says 'In TODO 04.3' 'asked for 0 images' 'return wanted > most' 'Total: 14/20'
    never_says "$hidden"
    run -1 grep -E "$hidden" marks.json

    # A class's marking does not search for the line.
    run -0 triangle-lab class --course "$ROOT" --lab 04_swapchain --out marks class
    grep -rq "the course's own code" marks
    run -1 grep -rE --exclude-dir=.cache "$hidden" marks
}

@test "a solution in a shape of its own is judged whole, and is told so" {
    cp -R "$ROOT/tests/fixtures/other" work
    sed -i 's/^int main(.*/#include <stdlib.h>\n__attribute__((constructor)) static void stop(void) { abort(); }\n&/' work/src/main.c
    marked 1 8 work
    says 'Marked as a whole' 'Total: 0/20'
    never_says 'from the starter'
}

@test "a hand-out's grader shows no points that the instructor's would not give" {
    course handout STAGE=1 OUT="$PWD/lab.zip"
    unzip -q lab.zip
    solution 1 work
    edit work/src/window.c 's/GLFW_TRUE);/GLFW_TRUE)/'
    run -1 triangle-lab grade --course lab-01_window/.lab/course --lab 01_window work
    says 'no total until every item passes' "instructor's grader"
    never_says '[0-9]/[0-9]+ '
    edit work/src/window.c 's/GLFW_TRUE)$/&;/; s/GLFW_KEY_ESCAPE/GLFW_KEY_Q/'
    run -1 triangle-lab grade --course lab-01_window/.lab/course --lab 01_window --json marks.json --timeout 4 work
    says 'pass A window opens' 'FAIL Esc closes it'
    never_says 'Total|[0-9]/[0-9]+ '
    jq -e '[.. | objects | has("score")] | any | not' marks.json
    edit work/src/window.c s/GLFW_KEY_Q/GLFW_KEY_ESCAPE/
    run -0 triangle-lab grade --course lab-01_window/.lab/course --lab 01_window work
    says 'Total: 10/10'
}

@test "work that includes a file which marking does not take gets no mark" {
    solution 1 work
    mkdir work/common
    echo '#define MINE 1' >work/common/mine.h
    edit work/src/window.c '1a #include "mine.h"'
    marked 2 1 work
    says 'No mark' "common/ is the course's" mine.h
}

@test "files that were not sent come from the starter; work for another stage gets no mark" {
    solution 2 whole
    mkdir work
    cp whole/src/instance.c work/
    marked 0 2 work
    says 'Taken from the starter: .*main.c'
    marked 2 3 whole
    says 'main.c is that of stage 02'
    [ "$(jq 'has("score")' marks.json)" = false ]
}
