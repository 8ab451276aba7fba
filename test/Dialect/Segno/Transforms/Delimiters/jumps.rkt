#lang racket
(require racket/control)

(define (bracket name thunk)
  (dynamic-wind (lambda () (printf "<~a " name)) thunk (lambda () (printf "~a> " name))))
(define p (make-parameter 0))

;; A continuation brings its frames to another prompt.
(define k #f)
(bracket 'a (lambda () (parameterize ([p 1]) (let/cc here (set! k here)) (p))))
(parameterize ([p 5]) (bracket 'b (lambda () (k 1))))
(parameterize ([p 7]) (reset (with-handlers ([void list]) (let/cc here (set! k here)) (raise (p)))))
(parameterize ([p 8]) (list (reset (k 1))))

;; Straight inwards, under a handler.
(let ([turns 0])
  (with-handlers ([number? list])
    (bracket 'c (lambda ()
                  (bracket 'd (lambda () (let/cc here (set! k here))))
                  (set! turns (+ turns 1))
                  (if (< turns 3) (k 0) (raise turns))))))

;; A winder captures the jump that runs it, on the way in and on the way out.
(let ([turns 0])
  (reset (dynamic-wind (lambda () (when (= turns 1) (shift jump (list (jump 0) 'x))))
                       (lambda () (let/cc here (set! k here)) (display turns))
                       void)
         (set! turns (+ turns 1))
         (if (< turns 2) (k 0) turns)))
(reset (list (let/cc out
               (bracket 'e (lambda ()
                             (dynamic-wind void (lambda () (out 1))
                                           (lambda () (shift jump (list (jump 0) (jump 0))))))))))

;; Composing puts one winder in the frames twice, and a jump sideways shares both.
(define t (make-continuation-prompt-tag))
(reset-at t
  (bracket 'f (lambda ()
                (call/comp (lambda (again) (again 0)) t)
                (reset0 (call/cc (lambda (here) (here (shift0 back (list (back 1))))) t)))))

;; A winder sees the parameters of the place that it is resumed in, unless the
;; continuation brings its own.
(define (watch thunk) (dynamic-wind (lambda () (display (p))) thunk (lambda () (display (p)))))
(let ([k (parameterize ([p 1]) (reset (list (watch (lambda () (shift k k) (shift j 'left))))))])
  (list (k 0) (parameterize ([p 2]) (list (k 0)))))
(let ([k (reset (list (parameterize ([p 3]) (watch (lambda () (shift k k) (p))))))])
  (parameterize ([p 4]) (list (k 0))))
