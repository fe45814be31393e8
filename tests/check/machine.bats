#!/usr/bin/env bats
# A machine that cannot check says why, and nobody's program is blamed for it.

load ../support/helpers

VALIDATION=vulkan/explicit_layer.d/VkLayer_khronos_validation.json

# spoil MANIFEST SED_SCRIPT: puts an edited copy in front of the system's.
spoil() {
    mkdir -p "data/${1%/*}"
    sed "$2" "/usr/share/$1" >"data/$1"
    export XDG_DATA_DIRS=$PWD/data:/usr/share
}

spoil_library() {
    spoil "$1" "s|\"library_path\": *\"[^\"]*\"|\"library_path\": \"$2\"|"
}

# refuses PATTERN...: whether or not the program asks for validation itself.
refuses() {
    for flag in --no-validation --verbose; do
        run -2 triangle-check --only plain,leaks --json out.json -- 08_resize $flag
        says "$@"
        never_says '^(pass|FAIL)'
        jq -e '.cases == [] and .could_not_check' out.json
    done
}

copy_tools() {
    mkdir -p tools/bin tools/lib
    cp "$BUILT"/bin/triangle-* tools/bin/
    cp -R "$BUILT/lib/triangle-check" tools/lib/
    PATH=$PWD/tools/bin:$PATH
}

@test "this machine passes the self-test, whatever stale variables are set" {
    VK_LAYER_PATH=/gone VK_ICD_FILENAMES=/gone VK_LOADER_LAYERS_DISABLE='~all~' \
        VK_LAYER_DISABLES=VK_VALIDATION_FEATURE_DISABLE_ALL_EXT run -0 triangle-check --prove
    says 'can check programs'
}

@test "a validation library that is gone" {
    spoil_library $VALIDATION libgone.so
    refuses "libgone.so, which the manifest $PWD/data/$VALIDATION names" XDG_DATA_DIRS
}

@test "a manifest that is cut short" {
    spoil $VALIDATION 5q
    refuses "manifest $PWD/data/$VALIDATION is broken"
}

@test "a driver library that is not a driver" {
    spoil_library "$(cd /usr/share && echo vulkan/icd.d/lvp_icd*.json)" libm.so.6
    refuses 'did not load lavapipe' 'lavapipe is libm.so.6, from .*data/vulkan/icd.d/lvp_icd'
}

@test "a library that is not validation, under its name" {
    spoil_library $VALIDATION libVkLayer_MESA_overlay.so
    refuses 'cannot check programs' 'Validation is libVkLayer_MESA_overlay.so'
}

@test "validation that loads, and has been told to check nothing" {
    mkdir -p data/vulkan/settings.d
    export XDG_DATA_HOME=$PWD/data
    echo 'khronos_validation.disables = VK_VALIDATION_FEATURE_DISABLE_CORE_CHECKS_EXT' >data/vulkan/settings.d/vk_layer_settings.txt
    refuses 'says nothing of an error that was planted' 'vk_layer_settings.txt overrides'
    : >data/vulkan/settings.d/vk_layer_settings.txt
    refuses 'says nothing of a race that was planted'
}

@test "layers in the wrong order" {
    copy_tools
    mv tools/lib/triangle-check/control{,.real}
    cat >tools/lib/triangle-check/control <<'SCRIPT'
#!/bin/sh
VK_INSTANCE_LAYERS=${VK_INSTANCE_LAYERS#*:}:${VK_INSTANCE_LAYERS%:*} VK_LAYER_PATH=${VK_LAYER_PATH#*:}:${VK_LAYER_PATH%:*} exec "$0.real"
SCRIPT
    chmod +x tools/lib/triangle-check/control
    refuses 'did not put VK_LAYER_KHRONOS_validation below'
}

@test "a loader that will not load" {
    mkdir libraries
    echo rubbish >libraries/libvulkan.so.1
    export LD_LIBRARY_PATH=$PWD/libraries
    refuses 'libvulkan.so.1' LD_LIBRARY_PATH
}

@test "a simulator that is damaged or missing" {
    copy_tools
    echo rubbish >tools/lib/triangle-check/simulator.so
    refuses 'simulator.so will not load'
    rm tools/lib/triangle-check/simulator.so
    refuses 'missing: .*simulator.so'
}

@test "a display that will not start" {
    mkdir bin
    ln -s /bin/false bin/Xvfb
    PATH=$PWD/bin:$PATH
    refuses 'Xvfb would not start'
}

@test "marking on such a machine gives no score, and a class fails" {
    solution 2 class/ada
    solution 2 class/bo
    echo '#error mine' >>class/bo/src/main.c
    spoil_library $VALIDATION libgone.so
    run -2 triangle-lab grade --course "$ROOT" --lab 02_instance --json marks.json class/ada
    says 'No mark.*libgone.so'
    never_says Total
    jq -e '(has("score") | not) and .tests == [] and (.output | test("libgone.so"))' marks.json

    run -2 course grade-class STAGE=2 DIR="$PWD/class" OUT="$PWD/marks"
    says 'scores are empty.*libgone.so'
    [ "$(grep -cE '^"(ada|bo)",,10,"not marked: .*libgone.so.*log",+$' marks/marks.csv)" = 2 ]
}

@test "a compiler that does not work gives no score either" {
    solution 7 work
    CC=false run -2 triangle-lab grade --course "$ROOT" --lab 07_triangle work
    says 'No mark.*cannot build'
    echo '// changed' >>work/shaders/triangle.vert
    GLSLANG=/gone run -2 triangle-lab grade --course "$ROOT" --lab 07_triangle work
    says 'No mark.*needs glslangValidator'
}

@test "a case that cannot be simulated for a submission gives no score" {
    solution 4 work
    edit work/src/main.c '1i#include <xcb/xcb.h>\n#include <vulkan/vulkan.h>\n#include <vulkan/vulkan_xcb.h>\nvoid *glfwGetX11Display(void); unsigned long glfwGetX11Window(void *);
        s/glfwCreateWindowSurface(instance.handle, window/vkCreateXcbSurfaceKHR(instance.handle, \&(VkXcbSurfaceCreateInfoKHR){VK_STRUCTURE_TYPE_XCB_SURFACE_CREATE_INFO_KHR, .connection = glfwGetX11Display(), .window = glfwGetX11Window(window)}/'
    run -2 triangle-lab grade --course "$ROOT" --lab 04_swapchain work
    says 'No mark.*free-extent could not be checked: it makes an X11 surface itself'
}

@test "the self-test runs once per command, and a student cannot ignore a rule" {
    copy_tools
    mv tools/lib/triangle-check/control{,.real}
    # shellcheck disable=SC2016 # for the script to expand
    printf '#!/bin/sh\necho >>"%s/proofs"\nexec "$0.real"\n' "$PWD" >tools/lib/triangle-check/control
    chmod +x tools/lib/triangle-check/control
    triangle-check --stage 1 -- 01_window
    [ "$(wc -l <proofs)" = 1 ]

    for name in ada bo cy; do solution 2 class/$name; done
    edit class/cy/src/instance.c '/MessengerEXT(instance->handle, instance->messenger/d'
    printf 'format: 2\nlab: 02_instance\narguments: --ignore leak\nignore: leak\n' >class/cy/workspace.txt
    ARGS='--ignore leak' triangle-lab class --course "$ROOT" --lab 02_instance --out marks class
    [ "$(wc -l <proofs)" = 2 ]
    grep '^"ada",10,' marks/marks.csv
    grep '^"cy",[0-9],10,"leaks' marks/marks.csv
}

@test "new validation is given no setting that it would warn the program about" {
    settings() {
        # shellcheck disable=SC2016 # for the inner shell
        run triangle-check --proven --only plain -- sh -c 'cp "$VK_LAYER_SETTINGS_PATH/vk_layer_settings.txt" given'
        run -0 cat given
    }
    spoil $VALIDATION 's/"api_version": *"[^"]*"/"api_version": "1.3.204"/'
    settings
    says 'enables = .*SYNCHRONIZATION'
    spoil $VALIDATION 's/"api_version": *"[^"]*"/"api_version": "1.4.341"/'
    settings
    says 'validate_sync = true'
    never_says '(en|dis)ables'
    spoil $VALIDATION 's/"api_version": *"[^"]*"/"api_version": "1.4.363"/'
    settings
    says 'syncval_full_validation = false' 'syncval_record_time_validation = true'
    never_says submit_time
}
