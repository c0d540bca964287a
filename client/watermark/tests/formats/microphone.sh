# Simulates a small loudspeaker that distorts a little, a room with 0.3 s of echo as loud as half the direct
# sound, a hiss 35 dB down, a recorder whose clock is 100 ppm off, and its AAC.
ffmpeg -f lavfi -i "aevalsrc='eq(n,0)+gt(t,0.004)*(random(0)-0.5)*0.053*exp(-23*t)':s=48000:d=0.3" -c:a pcm_f32le room.wav
ffmpeg -i in -ac 1 -ar 48000 -af loudnorm=I=-23,aformat=r=48000:cl=mono,highpass=250,lowpass=6000,asoftclip=atan dry.wav
ffmpeg -i dry.wav -i room.wav -f lavfi -i anoisesrc=c=pink:a=0.004:seed=1 -b:a 96k -filter_complex \
  '[0][1]afir=gtype=none:wet=0.5[wet];[wet][2]amix=duration=first:normalize=0,asetrate=48005,aresample=44100' out.m4a
