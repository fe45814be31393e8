#!/usr/bin/env bats
# A student's way through the labs.

load ../support/helpers

@test "one workspace goes through every lab: each starter builds and fails, each solution gets full marks" {
    for stage in $(lib all_stages | cut -c 1-2); do
        if [ "$stage" = 01 ]; then run -0 course lab STAGE=1 DIR="$PWD/mine"; else run -0 make -s -C mine next; fi
        never_says 'Still open'
        run -0 make -s -j2 -C mine
        [ -z "$output" ]
        grep -q '\*\*Total\*\*' mine/TASK.md
        run -1 triangle-check --stage "$stage" --only plain -- mine/triangle
        says "exited with status 1 .*error: src/.*TODO $stage.1: "
        do_lab mine
        run -0 course grade DIR="$PWD/mine"
        says 'Total: ([0-9]+)/\1 '
    done

    run -0 make -s -C mine progress
    [ "$(grep -cE '^(done|now) +([0-9]+)/\2 ' <<<"$output")" = "$(lib all_stages | wc -l)" ]
    says 'none follows it'
    [ -z "$(find mine/src mine/shaders -name '*yours*')" ]

    # Everything written on the way is still theirs, but for what a later lab replaces, which is kept.
    replaced=" wait_until_closed glfwCreateWindowSurface begin_pass render_pass_create framebuffers_create framebuffers_destroy $(sed -n 's/^revises: //p' "$ROOT"/labs/*.lab | tr '\n' ' ')"
    grep -qx '    // my own triangle.frag' mine/shaders/triangle.frag
    grep -qx '    // my own vertex_buffer.vert' mine/shaders/vertex_buffer.vert
    sed -n 's/^todo: .*\.c .*\b\(\w\+\)$/\1/p' "$ROOT"/labs/*.lab | while read -r name; do
        if [[ $replaced == *" $name "* ]]; then places=(mine/.lab/before/*/src/*); else places=(mine/src/*.c); fi
        grep -qx "    // my own $name" "${places[@]}" || { echo "lost $name" && false; }
    done
}

@test "each of lab 10's three steps ends in a program that draws the triangle, and earns more" {
    course lab STAGE=10 DIR="$PWD/mine"
    before=0
    for step in 'has_features|rendering_begin|rendering_end:10.4' 'create_timeline|wait_for_slot:10.6'; do
        do_lab mine "${step%:*}"
        run -0 make -s -j2 -C mine
        [ -z "$output" ]
        triangle-check --stage 10 --only plain,triangle,dynamic-rendering,resize,leaks -- mine/triangle
        run -0 course hint DIR="$PWD/mine"
        says "TODO ${step#*:} is still open"
        marked 1 10 mine
        jq -e --argjson before "$before" '.score > $before' marks.json
        before=$(jq .score marks.json)
    done
    [ "$before" = 17 ]
    do_lab mine submit_frame
    marked 0 10 mine
    run -1 grep -ri 'stand-in for' mine/src
}

@test "so does each of lab 11's, and a step that is left costs just its shares" {
    course lab STAGE=11 DIR="$PWD/mine"
    for step in '_layout|_memory|create_buffer:11.5, 11.6, 11.7, 11.8:12' 'copy|vertex_buffer_create:11.8:18'; do
        IFS=: read -r written left score <<<"$step"
        do_lab mine "$written"
        run -0 make -s -j2 -C mine
        [ -z "$output" ]
        triangle-check --stage 11 --only plain,triangle,leaks -- mine/triangle
        marked 1 11 mine
        says "Not written yet: TODO $left " "Total: $score/20"
    done
}

@test "a stand-in that only loses its mark, or is touched up, does not earn its task's points" {
    course lab STAGE=10 DIR="$PWD/mine"
    do_lab mine 'has_features|rendering_begin|rendering_end|create_timeline'
    edit mine/src/frames.c '/Stand-in for TODO/d; s/vkDeviceWaitIdle(device)/vkDeviceWaitIdle((device))/; s/? 2 : 1;/? 2u : 1u;/'
    marked 1 10 mine
    says 'In TODO 10.5' 'In TODO 10.6'
}

@test "a solution written in quite another way gets full marks" {
    run -0 course grade STAGE=8 DIR="$ROOT/tests/fixtures/other"
    says 'Total: 20/20'
}

@test "so do labs 09 and 10 with each task done another way" {
    for stage in 09_transform 10_dynamic_rendering; do
        solution $stage $stage
        patch -s -p1 -d $stage <"$ROOT/tests/fixtures/other_labs/$stage.patch"
        marked 0 $stage $stage
        never_says 'warning|at no cost'
    done
}

@test "every item has a hint, and its cases are for its stage" {
    for lab in "$ROOT"/labs/*.lab "$ROOT"/labs/hunts/*.lab; do
        awk '/^item:/ { if (open) exit 1; open = 1 } /^(todo-)?hint:/ { open = 0 } END { exit open }' "$lab"
        triangle-check --list --stage "$(sed -n 's/^stage: //p' "$lab")" | cut -d ' ' -f 1 >known
        sed -n 's/^cases: //p' "$lab" | tr ' ' '\n' | all_in known
    done
}

@test "a task says what must be true and what to look up, and only its last hint dictates the calls" {
    for stage in $(lib all_stages); do
        solution "$stage" "$stage"
        run -0 python3 "$ROOT/tests/lab/task_texts.py" "$ROOT/labs/$stage.lab" "$stage"
        [ -z "$output" ]
    done

    cp "$ROOT/labs/01_window.lab" spoilt.lab
    edit spoilt.lab '/Look up: glfwInit/d
        s/^  Return a new window/  Call glfwCreateWindow. &/
        s/^  Look up: GLFWkeyfun/& if (key==GLFW_KEY_ESCAPE \&\& action==GLFW_PRESS)/
        s/, call glfwWaitEvents()//
        /^hint: Do not exit/d; /^hint: The callback runs/d'
    run -0 python3 "$ROOT/tests/lab/task_texts.py" spoilt.lab 01_window
    says 'start_glfw: has no "Look up:"' 'open_window: names glfwCreateWindow' 'on_key: holds a line' \
        'wait_until_closed: its last hint lacks glfwWaitEvents' 'on_key: has no nudge'
}

@test "a fault on one driver costs only its own task" {
    solution 4 work
    edit work/src/swapchain.c 's/chosen = VK_PRESENT_MODE_FIFO_KHR/chosen = wanted/'
    run -2 course grade STAGE=4 DIR="$PWD/work"
    says 'In TODO 04.5, choose_mode' ' 2/3 Transform, alpha and present mode' 'Total: 19/20'
}

@test "hints grow stronger, for the first thing that fails" {
    course lab STAGE=1 DIR="$PWD/mine"
    run -0 course hint DIR="$PWD/mine"
    says 'TODO 01.1' 'Hint 1 of'
    never_says 'Hint 2'
    run -0 course hint DIR="$PWD/mine"
    says 'Hint 2 of'
    do_lab mine
    edit mine/src/window.c 's/GLFW_KEY_ESCAPE/GLFW_KEY_Q/'
    run -0 course hint DIR="$PWD/mine" TIMEOUT=2
    says 'case: escape' 'Hint 1 of'
}

@test "a common mistake that fails other items gets its own hint" {
    solution 4 work
    edit work/src/swapchain.c 's/most != 0 &&//'
    run -0 course hint STAGE=4 DIR="$PWD/work"
    says 'Hint 1 of .: Start in choose_image_count, .* a maxImageCount of 0 means'
}

@test "a hint goes to the task that holds the line, and not to the first item that is lost" {
    solution 2 work
    edit work/src/instance.c 's/const VkInstanceCreateInfo info = {/VkInstanceCreateInfo info; info.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO;/
        /^ *\.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,/d; /\.pNext = validate/d
        /VkInstanceCreateInfo info;/,/};/{s/^ *\.\(.*\),$/info.\1;/; s/};//}'
    run -0 course hint STAGE=2 DIR="$PWD/work"
    says 'Next: TODO 02.1, instance_create' 'crashed inside vkCreateInstance' 'with no initialiser'
    never_says 'ask the loader|Look for the layer'

    # Words in a message choose no hint.
    solution 4 other
    edit other/src/swapchain.c 's/^    while (alpha </    FATAL("vkDestroyImage subresourceRange asked for 0 images");\n&/'
    run -0 course hint STAGE=4 DIR="$PWD/other"
    says 'Next: TODO 04.7, choose_alpha'
    never_says 'belong to the swapchain|maxImageCount|levelCount'
}

@test "a hint for an ignored result or a lost allocation is about that" {
    solution 5 work
    edit work/src/render_pass.c 's/VK_CHECK(\(vkCreateRenderPass.*\));/\1;/'
    run -0 course hint STAGE=5 DIR="$PWD/work"
    says 'went on as if vkCreateRenderPass' 'Hint 1 of .: Start in render_pass_create' 'its result is not checked'
    never_says 'zeroed|initialiser|is set here'
    solution 4 other
    edit other/src/swapchain.c '/free(swapchain->images)/d; /free(modes)/d'
    run -0 course hint STAGE=4 DIR="$PWD/other"
    says 'Next: TODO 04.5, choose_mode' 'a call of free is missing' 'modes = allocate' 'one free'
}

@test "compare shows this lab's functions, however they are laid out, and none from earlier labs" {
    course lab STAGE=5 DIR="$PWD/mine"
    cp "$(reference_of mine)"/* mine/src/
    edit mine/src/device.c 's/return 4;/return 40;/'
    edit mine/src/render_pass.c 's/\.layers = 1,/.layers = 2, \/* } *\/ \/\/ "{/; s/$/\r/'
    sed -i -z 's/)\r\n{/) {/g' mine/src/render_pass.c
    run -0 make -s -C mine compare
    says '- \.layers = 2' '\+ \.layers = 1' 'The same in both: render_pass_create framebuffers_destroy'
    never_says 'return 40'
    tr '\n' '\r' <"$(reference_of mine)/render_pass.c" >mine/src/render_pass.c
    run -0 make -s -C mine compare
    says 'The same in both: render_pass_create framebuffers_create framebuffers_destroy'
    run -0 make -s -C mine compare ALL=1
    says 'return 40'
}

@test "a moved workspace grades, compares and watches by itself" {
    course lab STAGE=1 DIR="$PWD/first"
    mv first "Zoë's lab"
    cd "Zoë's lab"
    run -2 make -s run
    says 'make screenshot' 'TODO 01.1'
    run -0 make -s compare
    says '\+ glfwSetErrorCallback'

    setsid make -s watch >../watched 2>&1 3>&- &
    watcher=$!
    for _ in 1 2 3 4 5 6; do eventually grep -q Watching ../watched && break; done # it first builds the checker
    cp "$(reference_of .)"/* src/
    eventually grep -q 'Total: 10/10' ../watched
    kill -- -$watcher
    grep 'Total: 0/10' ../watched
    make -s grade
    run -0 make -s check CASE=escape
    says 'pass escape'

    # A case shows what only marking's build can see.
    edit src/window.c 's/(void)scancode;/char *few = allocate(1, 1); few[1] = 0;/'
    run -2 make -s check CASE=escape
    says 'past the end of an allocation' 'at: src/window.c:[0-9]+ in on_key'
}

teardown() {
    [ -z "${watcher:-}" ] || kill -- -"$watcher" 2>/dev/null || true
}
