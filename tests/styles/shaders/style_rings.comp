#version 450

layout(local_size_x = 8, local_size_y = 8) in;
// No format is named, because GLSL has no name for BGRA.
layout(binding = 0) uniform writeonly image2D target;
layout(push_constant) uniform Moment { uvec2 size; float seconds; uint encodes; } moment;

void main()
{
    uvec2 place = gl_GlobalInvocationID.xy;
    if (any(greaterThanEqual(place, moment.size)))
        return;
    float radius = length(vec2(place) / vec2(moment.size) - 0.5);
    // Never below 0.1, which keeps clear of sRGB's linear toe.
    vec3 colour = 0.5 + 0.4 * sin(20.0 * radius - 3.0 * moment.seconds + vec3(0.0, 2.0, 4.0));
    if (moment.encodes != 0u)
        colour = 1.055 * pow(colour, vec3(1.0 / 2.4)) - 0.055;
    imageStore(target, ivec2(place), vec4(colour, 1.0));
}
